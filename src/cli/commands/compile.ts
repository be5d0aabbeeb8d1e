import type { Command } from 'commander';
import { explain, PASSES, passesOf } from '../../compile.js';
import { fail } from '../../diagnostics/diagnostic.js';
import { escapeControls } from '../../diagnostics/render.js';
import { statsOf } from '../../emit/document.js';
import { describeCircuit } from '../../emit/qasm.js';
import { productOf } from '../../emit/target.js';
import { wordOf } from '../../options.js';
import { compileTuned } from '../../tune/sampler/apply.js';
import { outputsOf } from '../batch/job.js';
import { isDirectory } from '../batch/sources.js';
import { addTargetOptions } from '../circuit-options.js';
import { STANDARD } from '../input.js';
import { addCompileOptions, defineCommand } from '../options.js';
import { writeOutputs, writeText } from '../output.js';
import { counted, inform, isWatched, warn } from '../report.js';
import { addOutputOptions, type OutputFlags, openRequest } from '../request.js';

export interface CompileCommandFlags extends OutputFlags {
  readonly outDir?: string;
  readonly jobs?: string;
  readonly shard?: string;
  readonly json?: boolean;
}

/** Advice on presolve flattens the model again, which is not worth it above this many terms. */
const MOST_ADVISED = 100_000;

async function compileOne(input: string, flags: CompileCommandFlags): Promise<void> {
  const pass = flags.stopAfter === undefined ? undefined : wordOf('--stop-after', PASSES, flags.stopAfter);
  const { model, settings, target, output, map } = openRequest(input, flags);
  if (pass)
    return writeText(
      output,
      `${explain(model, settings, pass, warn)
        .trimEnd()
        .replace(/[^\n]+/g, escapeControls)}\n`,
    );
  const compiled = compileTuned(model, settings, target.sampler, warn);
  const product = productOf(compiled, target, settings);
  await writeOutputs(outputsOf(product, output, map));
  const choseForDriver = compiled.driver && (target.circuit.mixer === 'auto' || target.circuit.start === 'auto');
  if (product.qaoa && (choseForDriver || isWatched())) inform(`circuit: ${describeCircuit(product.qaoa)}`);
  if (output === STANDARD || !isWatched()) return;
  const { qubits, terms, order } = statsOf(compiled);
  inform(`wrote ${output}: ${counted(qubits, 'qubit')}, ${counted(terms, 'term')}, order ${order}`);
  const advice =
    terms <= MOST_ADVISED &&
    passesOf(model, settings, () => {})
      .presolve.run()
      .remark();
  if (advice) warn({ code: 'smaller-with-presolve', message: advice });
}

/** Fails for the first of these flags that was given. */
export function forbid(reason: string, flags: Record<string, unknown>, help?: string): void {
  const name = Object.keys(flags).find((flag) => flags[flag] !== undefined);
  if (name) fail('invalid-option', `\`${name}\` ${reason}`, { help });
}

async function compile(inputs: string[], flags: CompileCommandFlags): Promise<void> {
  const { outDir, output, stopAfter } = flags;
  if (outDir !== undefined) {
    forbid('does not go with `--out-dir`', { '--output': output, '--stop-after': stopAfter });
    const { compileBatch } = await import('../batch/run.js');
    return compileBatch(inputs, outDir, flags);
  }
  if (inputs.length > 1 || isDirectory(inputs[0])) {
    fail('invalid-option', `${inputs.length > 1 ? 'several inputs need' : 'a directory needs'} \`--out-dir\``);
  }
  forbid('needs `--out-dir`', { '--shard': flags.shard });
  forbid('needs `--out-dir`', { '--json': flags.json }, 'for one JSON document, use `--format json`');
  if (stopAfter !== undefined)
    forbid('does not go with `--stop-after`', { '--map': flags.map, '--tuning': flags.tuning });
  return compileOne(inputs[0], flags);
}

export function registerCompile(program: Command): void {
  const command = defineCommand(program, 'compile', 'write the Hamiltonian of a problem', [
    'hamc compile spec.yaml --encoding domain-wall',
    'hamc compile berlin52.tsp -o tour.qubo --map tour.map.json',
    'hamc compile graph.col --problem graph-coloring --set k=4 -o layout.svg',
    'hamc compile spec.yaml --constraints driver --layers 3 --coupling line -o qaoa.qasm',
    'hamc compile specs --out-dir build --format qubo',
  ]).argument('<input...>', 'a spec, an instance file, a directory, or - for standard input');
  addOutputOptions(command, '; in a batch, a directory for them');
  addTargetOptions(addCompileOptions(command))
    .option('--stop-after <pass>', `print the model as it stands after a pass: ${PASSES.join(', ')}`)
    .option('--out-dir <dir>', 'compile a batch, and mirror its tree here')
    .option('--jobs <n>', 'threads for a batch (default: all cores)')
    .option('--shard <i/n>', 'compile only part i of n of a batch, counting from 1')
    .option('--json', 'print a line of JSON for each file of a batch')
    .action(compile);
}
