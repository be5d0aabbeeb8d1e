// The options that say what to write, checked and turned into a `Target`.
import {
  type CircuitOptions,
  type Coupling,
  DEFAULT_CIRCUIT,
  MIXERS,
  MOST_LAYERS,
  STARTS,
} from '../circuit/options.js';
import { fail } from '../diagnostics/diagnostic.js';
import { FORMATS, type Format } from '../emit/formats.js';
import type { Target } from '../emit/target.js';
import { basisFor, formatNamed, refuse, wholeOf, wordOf } from '../options.js';
import { type CircuitChoices, readTuning, type Tuning } from '../tune/file.js';
import type { CompileOptions, TargetOptions } from './options.js';

export const formatOf = ({ format = 'json' }: CompileOptions): Format => formatNamed(format);

export const tuningOf = ({ tuning }: TargetOptions): Tuning =>
  tuning === undefined ? {} : readTuning({ name: 'tuning.yaml', text: String(tuning) });

function couplingOf(given: TargetOptions['coupling'] = 'all'): Coupling {
  if (Array.isArray(given)) {
    const isQubit = (end: unknown): boolean => Number.isSafeInteger(end) && (end as number) >= 0;
    const bad = given.findIndex(
      (pair) => !Array.isArray(pair) || pair.length !== 2 || !pair.every(isQubit) || pair[0] === pair[1],
    );
    if (bad >= 0) fail('invalid-coupling', `item ${bad} of the coupling is not a pair of two different qubits`);
    return { kind: 'pairs', pairs: given };
  }
  if (given === 'all' || given === 'line') return { kind: given };
  const [, width, height] = /^grid:([1-9]\d*)x([1-9]\d*)$/.exec(String(given))?.map(Number) ?? [];
  return width ? { kind: 'grid', width, height } : refuse('--coupling', 'all, line, grid:WxH or pairs', given);
}

function checkedAngles(angles: CircuitOptions['angles'], format: Format): CircuitOptions['angles'] {
  if (angles === 'free' && format === 'qasm2') refuse('--angles', 'ramp or numbers in `qasm2`', angles);
  const isList = Array.isArray(angles) && angles.length > 0 && angles.length % 2 === 0 && angles.every(Number.isFinite);
  const isWord = angles === 'ramp' || angles === 'free';
  return isList || isWord ? angles : refuse('--angles', 'ramp, free, or two numbers for each layer', angles);
}

/** Options that have been read as far as their own form goes: from flags, or from a caller's values. */
export interface CircuitRequest {
  readonly layers: unknown;
  readonly angles: CircuitOptions['angles'] | undefined;
  readonly coupling: Coupling;
  readonly mixer: string | undefined;
  readonly start: string | undefined;
}

/** An option beats the tuning. A list of angles gives the number of layers, where nothing else does. */
export function settledCircuit(asked: CircuitRequest, tuned: CircuitChoices = {}): CircuitOptions {
  const angles = asked.angles ?? tuned.angles ?? DEFAULT_CIRCUIT.angles;
  const listed = typeof angles === 'string' ? undefined : angles.length / 2;
  const layers = wholeOf('--layers', 1, asked.layers ?? listed ?? tuned.layers ?? DEFAULT_CIRCUIT.layers);
  if (layers > MOST_LAYERS) refuse('--layers', `at most ${MOST_LAYERS}`, layers);
  if (listed !== undefined && listed !== layers) {
    const source = asked.angles === undefined ? 'the tuning file' : '`--angles`';
    fail('invalid-option', `\`--layers ${layers}\` needs ${2 * layers} angles, and ${source} has ${2 * listed}`);
  }
  return {
    layers,
    angles,
    coupling: asked.coupling,
    mixer: wordOf('--mixer', MIXERS, asked.mixer ?? tuned.mixer ?? DEFAULT_CIRCUIT.mixer),
    start: wordOf('--start', STARTS, asked.start ?? tuned.start ?? DEFAULT_CIRCUIT.start),
  };
}

export function circuitOf(options: TargetOptions, format: Format, tuned?: CircuitChoices): CircuitOptions {
  const { layers, angles, coupling, mixer, start } = options;
  if (options.parity && coupling !== undefined) fail('invalid-option', 'a Parity layout has its own coupling');
  const checked = angles === undefined || angles === null ? undefined : checkedAngles(angles, format);
  return settledCircuit({ layers, angles: checked, coupling: couplingOf(coupling), mixer, start }, tuned);
}

export function targetOf(options: CompileOptions): Target {
  const format = formatOf(options);
  const basis = basisFor(format, options.basis);
  const { circuit: tuned } = tuningOf(options);
  if (FORMATS[format].kind === 'circuit') return { format, basis, circuit: circuitOf(options, format, tuned) };
  const stray = (['layers', 'angles', 'coupling', 'start'] as const).find((name) => options[name] !== undefined);
  if (stray) fail('invalid-option', `\`--${stray}\` applies only to circuits`, { help: 'use the format `qasm`' });
  // Other formats list a driver's moves, and Grover's mixer has none.
  const listable = MIXERS.filter((name) => name !== 'grover');
  const mixer = wordOf('--mixer', listable, options.mixer ?? listable.find((name) => name === tuned?.mixer) ?? 'line');
  return { format, basis, circuit: { ...DEFAULT_CIRCUIT, mixer } };
}
