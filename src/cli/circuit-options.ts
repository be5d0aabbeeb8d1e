// The flags that say what to write: the physical Hamiltonian of a layout, the mixer, and the circuit.
import type { Command } from 'commander';
import { type CircuitOptions, type Coupling, DEFAULT_CIRCUIT, MIXERS, STARTS } from '../circuit/options.js';
import { fail } from '../diagnostics/diagnostic.js';
import { FORMATS, type Format, formatsWith } from '../emit/formats.js';
import type { Target } from '../emit/target.js';
import { settledCircuit } from '../library/target.js';
import { basisFor, refuse } from '../options.js';
import { parseSource } from '../parse/yaml.js';
import { type CircuitChoices, readTuning } from '../tune/file.js';
import type { SamplerChoices } from '../tune/sampler/choices.js';
import { isFixFile } from './fix.js';
import { loadFile, STANDARD } from './input.js';
import { type CompileFlags, formatOf, numeric } from './options.js';

export interface CircuitFlags {
  readonly layers?: string;
  readonly angles?: string;
  readonly coupling?: string;
  readonly mixer?: string;
  readonly start?: string;
}

export interface TargetFlags extends CompileFlags, CircuitFlags {
  readonly tuning?: string;
}

/** The flags that mean something only for a circuit. */
export const CIRCUIT_ONLY = ['layers', 'angles', 'coupling', 'start'] as const;

/** The flags of `CircuitFlags`, but for `--angles`, which a search chooses itself. */
export function addCircuitOptions(command: Command): Command {
  return command
    .option('--layers <p>', 'layers of a circuit (default 1)')
    .option('--coupling <graph>', 'which qubits a cx may join: all (default), line, grid:WxH, or a JSON file of pairs')
    .option('--mixer <name>', `a driver's exchanges: ${MIXERS.join(', ')}; the default is auto in circuits, else line`)
    .option('--start <name>', `the start state of a circuit: ${STARTS.join(', ')}; the first is the default`);
}

export const addParityOption = (command: Command): Command =>
  command.option('--parity', 'use the physical qubits of the Parity layout, in pauli, hubo and circuits');

/** The flags of `TargetFlags` that `addCompileOptions` lacks. */
export function addTargetOptions(command: Command): Command {
  return addCircuitOptions(addParityOption(command))
    .option('--angles <list>', 'G1,B1,G2,B2,… for each layer, ramp (default), or free for inputs')
    .option('--tuning <file>', 'use the choices that `hamc tune --save` wrote');
}

function couplingFile(path: string): Coupling {
  const { data, place } = parseSource(loadFile(path));
  const help = 'list the coupled qubits, counting from 0: [[0, 1], [1, 2]]';
  if (!Array.isArray(data)) return place.fail('invalid-coupling', 'a coupling graph is a list of pairs', help);
  const pairs = data.map((pair, k): [number, number] => {
    const isPair =
      Array.isArray(pair) && pair.length === 2 && pair.every((end) => Number.isSafeInteger(end) && end >= 0);
    if (isPair && pair[0] !== pair[1]) return [pair[0], pair[1]];
    return place.at(k).fail('invalid-coupling', 'this is not a pair of two different qubits', help);
  });
  return { kind: 'pairs', pairs };
}

const isCouplingFile = (text: string): boolean => !/^(all$|line$|grid(:|$))/i.test(text);

function couplingOf(text: string): Coupling {
  if (isCouplingFile(text) && text !== STANDARD) return couplingFile(text);
  const kind = text.toLowerCase();
  if (kind === 'all' || kind === 'line') return { kind };
  const [width, height] = /^grid:(\d+)[x×](\d+)$/.exec(kind)?.slice(1).map(Number) ?? [];
  return width > 0 && height > 0
    ? { kind: 'grid', width, height }
    : refuse('--coupling', 'all, line, grid:WxH or a file', text);
}

function anglesOf(text: string, format: Format): CircuitOptions['angles'] {
  const word = text.toLowerCase();
  if (word === 'free' && format === 'qasm2') {
    fail('unsupported-format', 'OpenQASM 2 has no inputs for `--angles free`', { help: 'write `--format qasm`' });
  }
  if (word === 'free' || word === 'ramp') return word;
  const angles = text.split(',').map((each) => numeric(each.trim()));
  if (angles.length % 2 === 0 && angles.every(Number.isFinite)) return angles as number[];
  return refuse('--angles', 'ramp, free, or two numbers for each layer', text);
}

export function circuitOptionsOf(flags: CircuitFlags, format: Format, tuned?: CircuitChoices): CircuitOptions {
  const angles = flags.angles === undefined ? undefined : anglesOf(flags.angles, format);
  const coupling = flags.coupling === undefined ? DEFAULT_CIRCUIT.coupling : couplingOf(flags.coupling);
  return settledCircuit(
    { layers: numeric(flags.layers), angles, coupling, mixer: flags.mixer, start: flags.start },
    tuned,
  );
}

export function checkCouplingFlag({ parity, coupling }: TargetFlags): void {
  if (!parity || coupling === undefined) return;
  fail('invalid-option', '`--coupling` does not go with `--parity`, whose layout says which qubits are coupled', {
    help: 'to fit a chip, use `--grid`',
  });
}

/** Fails for a flag that this format would ignore. */
function checkApplies(flags: TargetFlags, format: Format): void {
  const { kind, holdsDriver } = FORMATS[format];
  const stray = CIRCUIT_ONLY.find((name) => flags[name] !== undefined);
  const isGrover = flags.mixer?.toLowerCase() === 'grover';
  if (kind !== 'circuit' && (stray || isGrover)) {
    fail('invalid-option', `\`--${stray ?? 'mixer grover'}\` applies only to circuits`, {
      help: 'add `--format qasm`',
    });
  }
  if (flags.mixer !== undefined && !holdsDriver) {
    fail('invalid-option', `\`--mixer\` applies only to ${formatsWith((traits) => traits.holdsDriver)}`);
  }
  checkCouplingFlag(flags);
}

/** With the tuning file's choices for a sampler, which go to the compile. */
export interface TunedTarget extends Target {
  readonly sampler?: SamplerChoices | undefined;
}

export function targetOf(flags: TargetFlags): TunedTarget {
  const format = formatOf(flags);
  checkApplies(flags, format);
  const { circuit, sampler } = flags.tuning === undefined ? {} : readTuning(loadFile(flags.tuning));
  const { kind, holdsDriver } = FORMATS[format];
  // Other formats take only a tuned mixer, and only one that they can list.
  const listable = holdsDriver && circuit?.mixer !== 'grover' ? circuit?.mixer : undefined;
  const tuned = kind === 'circuit' ? circuit : { mixer: listable ?? 'line' };
  return { format, basis: basisFor(format, flags.basis), circuit: circuitOptionsOf(flags, format, tuned), sampler };
}

/** The files that the flags name, which an output must not overwrite. */
export const filesOf = ({ coupling, tuning, fix = [] }: TargetFlags): string[] => [
  ...(coupling !== undefined && isCouplingFile(coupling) ? [coupling] : []),
  ...(tuning === undefined ? [] : [tuning]),
  ...fix.filter(isFixFile),
];
