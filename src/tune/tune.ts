// What is tuned depends on the format: a circuit, or else a formulation for a sampler.

import type { Warn } from '../diagnostics/diagnostic.js';
import { formatCount } from '../diagnostics/limits.js';
import type { Compiled } from '../document/layout.js';
import { FORMATS } from '../emit/formats.js';
import { productOf, type Target } from '../emit/target.js';
import type { Origin, SearchOptions } from '../solve/search.js';
import { MOST_STATES, tuneCircuit } from './circuit/tune.js';
import type { Tuning } from './file.js';
import { compileTuned } from './sampler/apply.js';
import type { SamplerChoices } from './sampler/choices.js';
import { type SamplerTuning, type SamplerTuningOptions, tuneForSampler } from './sampler/tune.js';

export interface Tuned {
  readonly compiled: Compiled;
  /** With the choices for a circuit. */
  readonly target: Target;
  /** The choices that give the result again. */
  readonly tuning: Tuning;
  readonly sampled?: SamplerTuning;
  /** Of the least energy, in a circuit that was small enough to simulate. */
  readonly probability?: number | undefined;
}

export interface TuningOptions extends SearchOptions, Omit<SamplerTuningOptions, 'check' | 'warn'> {
  readonly warn: Warn;
  /** Earlier choices for a sampler, on whose Hamiltonian a circuit is built. */
  readonly earlier?: SamplerChoices | undefined;
}

export const isCircuit = ({ format }: Target): boolean => FORMATS[format].kind === 'circuit';

export async function tuneFor({ model, settings }: Origin, target: Target, options: TuningOptions): Promise<Tuned> {
  if (!isCircuit(target)) {
    const check = (compiled: Compiled) => productOf(compiled, target, settings);
    const sampled = await tuneForSampler(model, settings, { ...options, check });
    return { compiled: sampled.compiled, target, tuning: { sampler: sampled.choices }, sampled };
  }
  const compiled = compileTuned(model, settings, options.earlier, options.warn);
  const { choices, probability } = tuneCircuit(compiled, target.circuit, options);
  if (probability === undefined) {
    options.warn({
      code: 'not-simulated',
      message: 'the circuit has too many states to simulate, so it keeps the angles of `--angles ramp`',
      notes: [`the limit is ${formatCount(MOST_STATES)} states; under a driver only the allowed ones count`],
    });
  }
  const circuit = { ...target.circuit, ...choices };
  return { compiled, target: { ...target, circuit }, tuning: { circuit: choices }, probability };
}
