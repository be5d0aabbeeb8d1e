// Balancing: raising weights so that an annealer does not freeze one penalty before its neighbours.
//
// A penalty's stiffness at a variable is what a typical flip of one of its qubits adds to the energy while the row holds and
// the slack stays put. That is weight × step² for a square, so a row with large coefficients freezes at a high temperature. A
// lighter penalty on the same variables is then still broken, and every flip that would mend it costs more than it gains.
//
// Raising a weight keeps both promises wherever its penalty is never negative: feasible states keep their energy, and no other
// state falls. That holds for cores and squares on all states, but for other rows only on code words. So rows are raised
// before the cores are bounded against them.
import { Factors } from '../assemble/factors.js';
import type { Expansion } from '../encodings/expansion.js';
import { forEachRun } from '../ir/instances.js';
import type { Interval } from '../ir/interval.js';
import type { Numbers } from '../ir/lists.js';
import { arityOf, degreeOf } from '../ir/templates.js';
import type { Penalized } from '../penalize/penalized.js';
import { needsGadget } from '../polynomial/gadgets.js';
import { foreignCount } from '../polynomial/product.js';
import { weightAbove } from './margin.js';
import { type Bounds, PROOF_NAMES } from './proof.js';

const REPAIR = PROOF_NAMES.indexOf('repair');

/**
 * The share of its neighbours' stiffness that a penalty is given. Under simulated annealing, the share of feasible reads
 * climbs steeply up to about 0.6 and is flat or falls slowly after it, while the cost counts for less and less.
 */
const MATCHED = 0.8;

/** What a typical flip does to the templates of penalties, at weight 1. */
export interface Flips {
  /** By argument: how far the penalty falls when the flip mends the row, and its stiffness. Both are 0 for slack. */
  readonly gains: Float64Array;
  readonly stiffnesses: Float64Array;
  /** By template: 1 where it freezes early, because it squares steps above 1, or has slack or ancillas that must follow a flip. */
  readonly isStiff: Uint8Array;
}

/** The mean size of an expansion's coefficients, its constant aside. */
function meanStep({ products }: Expansion): number {
  let [sum, count] = [0, 0];
  for (const { coefficient, factors } of products) {
    if (factors.length === 0) continue;
    sum += Math.abs(coefficient);
    count++;
  }
  return count > 0 ? sum / count : 0;
}

/** By argument: the mean change of its template's value that a flip of one of its qubits makes. */
function stepsOf(factors: Factors): Float64Array {
  const { count, kinds, argumentStarts, termStarts, factorStarts, factorArguments, coefficients } = factors.templates;
  const [steps, counts] = [new Float64Array(kinds.length), new Int32Array(kinds.length)];
  const known = new Map<Expansion, number>();
  let last: Expansion | undefined;
  let lastStep = 0;
  for (let template = 0; template < count; template++) {
    for (let term = termStarts[template]; term < termStarts[template + 1]; term++) {
      let step = Math.abs(coefficients[term]);
      for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) {
        const expansion = factors.of(template, at);
        if (expansion !== last) {
          last = expansion;
          lastStep = known.get(expansion) ?? meanStep(expansion);
          known.set(expansion, lastStep);
        }
        step *= lastStep;
      }
      for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) {
        const argument = argumentStarts[template] + factorArguments[at];
        steps[argument] += (step - steps[argument]) / ++counts[argument];
      }
    }
  }
  return steps;
}

/** Whether a template starts with a product so wide that it becomes the square of a count, less a counter of ancillas. */
function hasCounter(factors: Factors, template: number, maxOrder: number): boolean {
  const { templates, coding } = factors;
  const term = templates.termStarts[template];
  if (term === templates.termStarts[template + 1] || degreeOf(templates, term) <= 3) return false;
  const literals: number[] = [];
  for (let at = templates.factorStarts[term]; at < templates.factorStarts[term + 1]; at++)
    literals.push(...(factors.of(template, at).products[0]?.factors ?? []));
  return needsGadget(literals.length, foreignCount(literals, coding.basis), maxOrder, true);
}

/** Undefined where no penalty is stiff, so that there is nothing to balance. */
export function flipsOf({ byTemplate, register }: Penalized, maxOrder: number): Flips | undefined {
  const { templates, penaltyOf, slackKinds, approximate } = byTemplate;
  const factors = new Factors(templates, register.coding);
  const steps = stepsOf(factors);
  const [gains, stiffnesses] = [new Float64Array(steps.length), new Float64Array(steps.length)];
  const isStiff = new Uint8Array(templates.count);
  for (let row = 0; row < penaltyOf.length; row++) {
    // An unbalanced penalty is not 0 where its row holds, so its weight cannot be raised freely.
    if (approximate[row]) continue;
    const [template, slacks] = [penaltyOf[row], Number(slackKinds[row] >= 0)];
    const isCounted = hasCounter(factors, template, maxOrder);
    const [isSquared, scale] = [templates.squared[template] === 1, isCounted ? 0.5 : templates.scale[template]];
    if (isCounted || slacks > 0) isStiff[template] = 1;
    for (let at = templates.argumentStarts[template]; at < templates.argumentStarts[template + 1] - slacks; at++) {
      const step = steps[at];
      // d (d - 1) / 2 rests at 0 or at 1. A step adds step² / 2 on average, and a violation by one step costs step / 2 more.
      stiffnesses[at] = isSquared || isCounted ? scale * step * step : step;
      gains[at] = isSquared ? stiffnesses[at] + (1 - scale) * step : step;
      if (isSquared && step > 1) isStiff[template] = 1;
    }
  }
  return isStiff.includes(1) ? { gains, stiffnesses, isStiff } : undefined;
}

/** The stiffness that each variable meets under given weights, and the weights that match it. */
export class Balance {
  /** By variable: `MATCHED` of the mean over its stiff rows, or of half the greatest if that is more; and how many those rows are. */
  private readonly stiffness: Float64Array;
  private readonly counts: Int32Array;

  /** `weights` is by row. A row that `isRaised` marks counts as stiff too. */
  constructor(
    private readonly penalized: Penalized,
    private readonly flips: Flips,
    private readonly scale: Interval,
    weights: Numbers,
    isRaised?: Numbers,
  ) {
    const { penalties, register } = penalized;
    const { templates, variables } = penalties;
    const [sums, greatest] = [new Float64Array(register.kindOf.length), new Float64Array(register.kindOf.length)];
    const counts = new Int32Array(sums.length);
    forEachRun(penalties, (template, first, end, start) => {
      const [arity, firstArgument] = [arityOf(templates, template), templates.argumentStarts[template]];
      for (let row = first, at = start; row < end; row++, at += arity) {
        if (!(weights[row] > 0 && (flips.isStiff[template] || isRaised?.[row]))) continue;
        for (let k = 0; k < arity; k++) {
          const variable = variables[at + k];
          const stiffness = weights[row] * flips.stiffnesses[firstArgument + k];
          sums[variable] += stiffness;
          counts[variable]++;
          if (stiffness > greatest[variable]) greatest[variable] = stiffness;
        }
      }
    });
    for (let variable = 0; variable < sums.length; variable++)
      if (counts[variable] > 0)
        sums[variable] = MATCHED * Math.max(sums[variable] / counts[variable], greatest[variable] / 2);
    [this.stiffness, this.counts] = [sums, counts];
  }

  /**
   * Raises each row's weight, unless `isFixed` marks it, until a flip that mends the row gains as much as it meets in other
   * rows. The bound of a repair is the price of such a flip, so it must be gained as well. Gives 1 for each row that rose.
   */
  raiseRows(weights: Float64Array, bounds: Bounds, isFixed: (row: number) => boolean): Uint8Array {
    const { flips, stiffness, counts } = this;
    const { penalties } = this.penalized;
    const { templates, variables } = penalties;
    const isRaised = new Uint8Array(weights.length);
    forEachRun(penalties, (template, first, end, start) => {
      const [arity, firstArgument] = [arityOf(templates, template), templates.argumentStarts[template]];
      for (let row = first, at = start; row < end; row++, at += arity) {
        if (isFixed(row)) continue;
        const price = bounds.proofs[row] === REPAIR ? bounds.values[row] : 0;
        let needed = 0;
        let gained = 0;
        for (let k = 0; k < arity; k++) {
          const variable = variables[at + k];
          const gain = flips.gains[firstArgument + k];
          if (gain > 0 && counts[variable] > flips.isStiff[template]) needed += price + stiffness[variable];
          gained += gain;
        }
        const weight = gained > 0 ? this.raised(weights[row], needed / gained) : weights[row];
        if (weight > weights[row]) isRaised[row] = 1;
        weights[row] = weight;
      }
    });
    return isRaised;
  }

  /** The same for cores, by their places in `Penalized.cores`. Mending a word gains its core's weight. */
  raiseCores(weights: Float64Array, isFixed: (core: number) => boolean): void {
    this.penalized.cores.forEach((variable, core) => {
      if (!isFixed(core)) weights[core] = this.raised(weights[core], this.stiffness[variable]);
    });
  }

  /** A whole weight stays whole. */
  private raised(weight: number, wanted: number): number {
    if (!(wanted > weight)) return weight;
    return Number.isInteger(weight) ? Math.round(wanted) : Math.max(weight, weightAbove(wanted, this.scale));
  }
}
