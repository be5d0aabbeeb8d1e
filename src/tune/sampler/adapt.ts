// The method of multipliers, with a batch of reads in the place of the inner minimum.
//
// A penalty that reads break gets heavier, and its multiplier pushes against the side on which they break it. While
// enough reads are feasible, all penalties get lighter. The steps settle where the weights are as low as the aimed share
// of feasible reads allows, which is where a sampler sees most of the cost.
import { maxOf, sumOf } from '../../polynomial/arrays.js';
import { changeBasis } from '../../polynomial/basis.js';
import { rounded } from './choices.js';
import type { Formulation, Parameters } from './formulation.js';

/** The first weight of an exact penalty, and the first stride of an unbalanced row, as shares of the cost's scale. */
const [FIRST_WEIGHT, FIRST_STRIDE] = [0.5, 0.3];
/** The rate of the first step. It halves after this many steps, and goes on falling to the least. */
const [FIRST_RATE, HALVING_STEPS, LEAST_RATE] = [0.5, 10, 0.05];
/** A step with no feasible read is far from the aim, and so lowers the rate by only this share of a step. */
const INFEASIBLE_AGEING = 0.3;
/** A penalty counts as active for this many steps after a read broke it. */
const MEMORY = 8;
/** Penalties rise at least as if this share of the reads were infeasible, and fall as if each had this much blame. */
const [LEAST_INFEASIBLE, LEAST_BLAME] = [0.1, 0.1];
/** The weight of an unbalanced row moves by this share of a step. Its slope does most of the work. */
const CURVATURE_PACE = 0.3;
/** A stride grows while all reads miss a bound on the same side, and shrinks when they cross it. */
const [STRIDE_GROWTH, STRIDE_SHRINKAGE] = [1.3, 0.6];
/** A row that no read can meet would else grow past the range of doubles. */
const LARGEST = 1e100;

/** What sets one run of steps apart from another on the same formulation. */
export interface Strategy {
  /** The first weight of an unbalanced row, as a share of the cost's scale. At 0 the row has only a multiplier. */
  readonly curvature: number;
  readonly centred: boolean;
  /** The share of feasible reads that the steps aim at. */
  readonly share: number;
}

/** One penalty, between two steps. */
interface State {
  /** Its number in `Activities`. */
  readonly k: number;
  /** Whether it is an inequality with no slack. Its multiplier then follows from its slope. */
  readonly isUnbalanced: boolean;
  weight: number;
  /** The multiplier; for an unbalanced row, the derivative of the whole penalty at the mean activity. */
  slope: number;
  meanResidual: number;
  /** For an unbalanced row: how far a step moves its slope, and whether all reads last wanted it steeper or flatter. */
  stride: number;
  trend: number;
  lastBroken: number;
}

/** How one penalty fared in a batch. */
interface Outcome {
  /** The shares of the reads above its upper bound, and below its lower one. */
  readonly over: number;
  readonly under: number;
  readonly least: number;
  readonly mean: number;
  readonly most: number;
}

/** The mean size of the cost's coefficients over bits; 1 if there is no cost. */
function costScale({ cost }: Formulation): number {
  const sizes = changeBasis(cost, 'binary').terms.flatMap(({ coefficients }) => Array.from(coefficients, Math.abs));
  return sumOf(sizes) / sizes.length || 1;
}

/** `reads` hold the activities of each read. */
function outcomeOf({ activities }: Formulation, k: number, reads: readonly Float64Array[]): Outcome {
  let [over, under, sum, least, most] = [0, 0, 0, Infinity, -Infinity];
  for (const read of reads) {
    const activity = read[k];
    const counts = !activities.guards[k]?.some((core) => Math.abs(read[core]) > 0.25);
    // Activities are whole numbers, but for rounding.
    over += Number(counts && activity > activities.upper[k] + 0.25);
    under += Number(counts && activity < activities.lower[k] - 0.25);
    sum += activity;
    least = Math.min(least, activity);
    most = Math.max(most, activity);
  }
  return { over: over / reads.length, under: under / reads.length, least, mean: sum / reads.length, most };
}

/** The weights and multipliers of a formulation, as they move from batch to batch. */
export class Adaptation {
  private constructor(
    readonly formulation: Formulation,
    readonly strategy: Strategy,
    /** By set. That of a set whose weight the user gave is empty. */
    private readonly states: readonly State[][],
    private steps: number,
    /** The steps that lower the rate: those with a feasible read count in full. */
    private age: number,
  ) {}

  static start(formulation: Formulation, strategy: Strategy): Adaptation {
    const { lower, upper, units } = formulation.activities;
    const scale = costScale(formulation);
    const states = formulation.sets.map((set) =>
      (set.isGiven ? [] : set.members).map((k): State => {
        const isUnbalanced = set.isUnbalanced && lower[k] < upper[k];
        const weight = ((isUnbalanced ? strategy.curvature : FIRST_WEIGHT) * scale) / units[k] ** 2;
        const stride = (FIRST_STRIDE * scale) / units[k];
        return { k, isUnbalanced, weight, slope: 0, meanResidual: 0, stride, trend: 0, lastBroken: -Infinity };
      }),
    );
    return new Adaptation(formulation, strategy, states, 0, 0);
  }

  /** From the compiler's weights, which may be nearly right, and so with shorter steps. */
  static fromProven(formulation: Formulation, strategy: Strategy): Adaptation {
    const adaptation = Adaptation.start(formulation, strategy).copy(HALVING_STEPS);
    for (const state of adaptation.states.flat()) state.weight = formulation.provenWeights[state.k];
    return adaptation;
  }

  /** A younger copy takes longer steps. */
  copy(age = this.age): Adaptation {
    const states = this.states.map((set) => set.map((state) => ({ ...state })));
    return new Adaptation(this.formulation, this.strategy, states, this.steps, age);
  }

  parameters(): Parameters {
    const weights = this.formulation.provenWeights.slice();
    const multipliers = new Float64Array(weights.length);
    for (const { k, isUnbalanced, weight, slope, meanResidual } of this.states.flat()) {
      weights[k] = rounded(weight);
      multipliers[k] = rounded(isUnbalanced ? slope - 2 * weight * meanResidual : slope);
    }
    return { weights, multipliers, centred: this.strategy.centred };
  }

  /** Multiplies the weights of a set. */
  scale(set: number, factor: number): void {
    for (const state of this.states[set]) state.weight *= factor;
  }

  /** `share` is that of the feasible reads. */
  step(reads: readonly Uint8Array[], share: number): void {
    const { formulation, strategy } = this;
    const states = this.states.flat();
    const activities = reads.map((bits) => formulation.activities.at(bits));
    const outcomes = states.map(({ k }) => outcomeOf(formulation, k, activities));
    // Blame is 1 for the penalty that breaks most.
    const breaks = outcomes.map(({ over, under }) => over + under);
    const most = maxOf(breaks, 1 / reads.length);
    for (const [place, state] of states.entries()) if (breaks[place] > 0) state.lastBroken = this.steps;
    const active = states.filter(({ lastBroken }) => lastBroken > this.steps - MEMORY).length;
    const meanBlame = Math.max(sumOf(breaks) / most / (active || 1), LEAST_BLAME);
    const rate = Math.max(LEAST_RATE, FIRST_RATE / (1 + this.age / HALVING_STEPS));
    // At the aimed share, the rises of the penalties that broke and the falls of the active ones cancel.
    const rise = (rate * Math.max(1 - share, LEAST_INFEASIBLE)) / (1 - strategy.share) / most / 2;
    const fall = (rate * share * meanBlame) / strategy.share / 2;
    states.forEach((state, place) => {
      const { over, under } = outcomes[place];
      const change = rise * (over + under) - fall;
      if (state.isUnbalanced) this.moveSlope(state, outcomes[place], rise * (over - under), fall, rate);
      else if (formulation.takesMultiplier(state.k))
        state.slope += 2 * state.weight * formulation.activities.units[state.k] * rise * (over - under);
      state.weight = Math.min(LARGEST, state.weight * Math.exp(state.isUnbalanced ? CURVATURE_PACE * change : change));
    });
    this.steps++;
    this.age += share > 0 ? 1 : INFEASIBLE_AGEING;
  }

  /** The slope may only push away from a bound, so that a row with room to spare does not pull. */
  private moveSlope(state: State, outcome: Outcome, push: number, fall: number, rate: number): void {
    const { activities } = this.formulation;
    const { k, weight } = state;
    const [lower, upper, unit] = [activities.lower[k], activities.upper[k], activities.units[k]];
    const residual = outcome.mean - activities.bound(k);
    const stride = state.stride + 2 * weight * unit;
    const slope = state.slope + 2 * weight * (residual - state.meanResidual) + stride * push;
    // The room that every read leaves at the bound that the slope pushes away from.
    const room = Math.max(0, slope > 0 ? upper - outcome.most : outcome.least - lower) / unit;
    const flattening = stride * (fall + rate * Math.min(room / 2, 1));
    state.slope = room === Infinity ? 0 : Math.sign(slope) * Math.max(0, Math.abs(slope) - flattening);
    state.meanResidual = residual;
    const trend = outcome.over + outcome.under === 1 ? 1 : room > 0 && state.slope !== 0 ? -1 : 0;
    if (trend !== 0 && trend === state.trend) state.stride = Math.min(LARGEST, state.stride * STRIDE_GROWTH);
    else if (state.trend !== 0) state.stride *= STRIDE_SHRINKAGE;
    state.trend = trend;
  }
}
