import type { Command } from 'commander';
import { tuningPage } from '../../compare/tuning-page.js';
import { fail } from '../../diagnostics/diagnostic.js';
import { describeCircuit } from '../../emit/qasm.js';
import type { Product } from '../../emit/target.js';
import { productOf } from '../../emit/target.js';
import { tuningText } from '../../tune/file.js';
import { isCircuit, tuneFor } from '../../tune/tune.js';
import { outputsOf } from '../batch/job.js';
import { canonical } from '../batch/sources.js';
import { addCircuitOptions, addParityOption } from '../circuit-options.js';
import { STANDARD } from '../input.js';
import { addCompileOptions, defineCommand } from '../options.js';
import { checkOutputs, interruptibly, type Output, writeOutputs } from '../output.js';
import { inform, warn } from '../report.js';
import { addOutputOptions, type OutputFlags, openRequest, type Request } from '../request.js';
import { addTimeLimit, deadlineOf, type TimeLimitFlags, withProgress } from '../search.js';
import { addSamplerOptions, remarksOn, type SamplerFlags, samplerFlags, samplerOf } from '../tuning/sampler.js';
import { forbid } from './compile.js';

interface TuneFlags extends OutputFlags, TimeLimitFlags, SamplerFlags {
  readonly save?: string;
}

/** Lines for standard error. */
function remarksOnCircuit({ qaoa }: Product, probability: number | undefined): string[] {
  return [
    ...(qaoa ? [`circuit: ${describeCircuit(qaoa)}`] : []),
    ...(probability === undefined
      ? []
      : [`probability of the least energy, without noise: ${probability.toPrecision(3)}`]),
  ];
}

/** Fails now if a further output cannot be written, or would take the place of another. */
function checkExtras({ save, html }: TuneFlags, { output, map, sources }: Request): void {
  const placeOf = (path: string): string => (path === STANDARD ? path : canonical(path));
  const taken = [output, map];
  for (const [flag, path] of Object.entries({ '--save': save, '--html': html })) {
    if (path === undefined) continue;
    if (taken.some((other) => other !== undefined && placeOf(other) === placeOf(path))) {
      fail('invalid-option', `\`${flag}\` and another output go to the same place`, {
        help: 'name two different files',
      });
    }
    checkOutputs(path, undefined, sources);
    taken.push(path);
  }
}

const textOutput = (path: string | undefined, text = ''): Output[] =>
  path === undefined ? [] : [{ path, produce: (write) => write(Buffer.from(text)) }];

async function tune(input: string, flags: TuneFlags): Promise<void> {
  const deadline = deadlineOf(flags);
  const request = openRequest(input, flags);
  if (isCircuit(request.target)) forbid('does not apply to circuits, which are simulated', samplerFlags(flags));
  checkExtras(flags, request);
  const { seed, effort } = request.settings;
  const interrupt = new AbortController();
  const run = async (interrupted?: Promise<void>): Promise<void> => {
    interrupted?.then(() => interrupt.abort());
    const { signal } = interrupt;
    const sampler = await samplerOf(request, flags, deadline, signal);
    const { product, tuning, sampled, probability } = await withProgress('compiling', async (progress) => {
      const options = { ...sampler, seed, effort, progress, deadline, signal, warn };
      const tuned = await tuneFor(request, request.target, options);
      if (!tuned.sampled) progress?.('building the circuit');
      return { ...tuned, product: productOf(tuned.compiled, tuned.target, request.settings) };
    });
    const page = sampled && flags.html !== undefined ? tuningPage(request.model.name, sampled) : undefined;
    await writeOutputs([
      ...outputsOf(product, request.output, request.map),
      ...textOutput(flags.save, tuningText(tuning)),
      ...textOutput(flags.html, page),
    ]);
    (sampled ? remarksOn(sampled) : remarksOnCircuit(product, probability)).forEach(inform);
    if (interrupt.signal.aborted) inform('an interrupt ended the search; the outputs hold the best so far');
    else if (deadline?.wasReached) inform('the time limit ended the search');
    else if (sampled?.failure) {
      inform('the sampler failed; the outputs hold the best so far');
      throw sampled.failure;
    }
  };
  // The search for a circuit never yields, and so could not hear a signal.
  await (isCircuit(request.target) ? run() : interruptibly(run));
}

export function registerTune(program: Command): void {
  const command = defineCommand(program, 'tune', 'compile, and search for the choices that give the best samples', [
    'hamc tune spec.yaml -o spec.qubo --map spec.map.json --save tuning.yaml',
    "hamc tune spec.yaml -o spec.bqm.json --sampler 'python3 anneal.py' --html report.html",
    'hamc tune spec.yaml --constraints driver --layers 3 -o qaoa.qasm --map qaoa.map.json',
  ]).argument('<input>', 'a spec, an instance file, or - for standard input');
  addTimeLimit(addCircuitOptions(addParityOption(addCompileOptions(addOutputOptions(command))))).option(
    '--save <file>',
    'also write the choices, for `compile --tuning`',
  );
  addSamplerOptions(command).action(tune);
}
