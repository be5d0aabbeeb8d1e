// The flags of `hamc tune` for samplers, and its remarks.
import type { Command } from 'commander';
import { comparisonOf, findingsOf } from '../../compare/tuning-table.js';
import { fail } from '../../diagnostics/diagnostic.js';
import type { Compiled } from '../../document/layout.js';
import { productOf } from '../../emit/target.js';
import type { Data } from '../../language/value.js';
import { refuse, wholeOf, wordOf } from '../../options.js';
import { maxOf } from '../../polynomial/arrays.js';
import type { Deadline } from '../../solve/search.js';
import {
  DEFAULT_CALLS,
  DEFAULT_SWEEPS,
  LEAST_CALLS,
  type SamplerTuning,
  type SamplerTuningOptions,
} from '../../tune/sampler/tune.js';
import { numeric } from '../options.js';
import type { Request } from '../request.js';
import { showData } from '../samples.js';
import { workerThreads } from '../threads.js';

const DEFAULT_SECONDS = 600;
const MOST_SWEEPS = 1e7;
/** The values of the best answer are cut off after this many characters each. */
const SHOWN_CHARACTERS = 400;

export interface SamplerFlags {
  readonly sweeps?: string;
  readonly sampler?: string;
  readonly samplerCalls?: string;
  readonly samplerTimeout?: string;
  readonly bitOrder?: string;
  readonly html?: string;
}

export const addSamplerOptions = (command: Command): Command =>
  command
    .option('--sweeps <n>', `sweeps in a read of the built-in sampler (default ${DEFAULT_SWEEPS})`)
    .option('--sampler <command>', 'a shell command that reads the output format, and prints samples')
    .option('--sampler-calls <n>', `run it at most this often (default ${DEFAULT_CALLS})`)
    .option('--sampler-timeout <seconds>', `end a call that takes longer (default ${DEFAULT_SECONDS})`)
    .option('--bit-order <order>', 'first or qiskit: where its samples have qubit 0, as in decode')
    .option('--html <file>', 'also write a page with charts of the rounds and of the samples');

const commandFlags = ({ samplerCalls, samplerTimeout, bitOrder }: SamplerFlags) => ({
  '--sampler-calls': samplerCalls,
  '--sampler-timeout': samplerTimeout,
  '--bit-order': bitOrder,
});

/** Every flag of `SamplerFlags`, by its name. */
export const samplerFlags = (flags: SamplerFlags): Record<string, string | undefined> => ({
  '--sweeps': flags.sweeps,
  '--sampler': flags.sampler,
  '--html': flags.html,
  ...commandFlags(flags),
});

/** What the flags say of the sampler. */
export async function samplerOf(
  { settings, target }: Request,
  flags: SamplerFlags,
  deadline: Deadline | undefined,
  signal: AbortSignal,
): Promise<Pick<SamplerTuningOptions, 'sweeps' | 'calls' | 'sample' | 'executor'>> {
  const { sampler: command } = flags;
  const [stray] = Object.entries(commandFlags(flags)).find(([, value]) => value !== undefined) ?? [];
  if (command === undefined && stray) fail('invalid-option', `\`${stray}\` needs \`--sampler\``);
  if (command?.trim() === '') refuse('--sampler', 'a shell command', command);
  const sweeps = wholeOf('--sweeps', 1, numeric(flags.sweeps) ?? DEFAULT_SWEEPS);
  if (sweeps > MOST_SWEEPS) refuse('--sweeps', `at most ${MOST_SWEEPS}`, sweeps);
  const calls = wholeOf('--sampler-calls', LEAST_CALLS, numeric(flags.samplerCalls) ?? DEFAULT_CALLS);
  const seconds = numeric(flags.samplerTimeout) ?? DEFAULT_SECONDS;
  if (typeof seconds !== 'number' || !(seconds > 0))
    refuse('--sampler-timeout', 'a number of seconds above 0', seconds);
  const bitOrder =
    flags.bitOrder === undefined ? undefined : wordOf('--bit-order', ['first', 'qiskit'], flags.bitOrder);
  const executor = workerThreads();
  if (command === undefined) return { sweeps, executor };
  const { sampleByCommand } = await import('./sampler-command.js');
  const sample = (compiled: Compiled) =>
    sampleByCommand({ command, seconds, bitOrder, signal, deadline }, productOf(compiled, target, settings));
  return { sweeps, calls, sample, executor };
}

/** The table of before and after, what was found, and the best answer. */
export function remarksOn(tuning: SamplerTuning): string[] {
  const lines = comparisonOf(tuning);
  const widths = lines[0].map((_, k) => maxOf(lines.map((cells) => cells[k].length)));
  const isText = (k: number): boolean => k === 0 || k === widths.length - 1;
  const table = lines.map((cells) =>
    cells
      .map((cell, k) => (isText(k) ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
      .join('  ')
      .trimEnd(),
  );
  const values = Object.entries({ ...(tuning.best?.values as object), ...(tuning.best?.outputs as object) }).map(
    ([name, value]) => {
      const text = showData(value as Data);
      return `  ${name} = ${text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text}`;
    },
  );
  return [...table, '', ...findingsOf(tuning), ...values];
}
