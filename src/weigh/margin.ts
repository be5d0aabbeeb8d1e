import { totalsOf } from '../ir/bounds.js';
import type { Interval } from '../ir/interval.js';
import type { Cost } from '../ir/problem.js';

/** The least and the greatest size among the values from `first` up to `end`, without zeros. */
function sizesOf(values: ArrayLike<number>, first: number, end: number): Interval {
  let least = Infinity;
  let most = 0;
  for (let k = first; k < end; k++) {
    const size = Math.abs(values[k]);
    if (size > 0 && size < least) least = size;
    if (size > most) most = size;
  }
  return [least, most];
}

/** The cost's smallest and largest coefficient; both 1 if it has none. */
export function scaleOf(cost: Cost): Interval {
  const { coefficients, termStarts, squared } = cost.templates;
  const totals = totalsOf(cost);
  let [least, most] = [Infinity, 0];
  for (let template = 0; template < cost.templates.count; template++) {
    if (totals.count(template) === 0) continue;
    const [own, power] = [
      sizesOf(coefficients, termStarts[template], termStarts[template + 1]),
      squared[template] ? 2 : 1,
    ];
    if (own[0] ** power * totals.least(template) > 0) least = Math.min(least, own[0] ** power * totals.least(template));
    most = Math.max(most, own[1] ** power * totals.most(template));
  }
  return most === 0 ? [1, 1] : [least, most];
}

/**
 * A round number just above the bound: the next integer where the bound looks whole, else 8 binary digits. A bound
 * below the cost's coefficients may be mere rounding, so the weight is then of their size.
 */
export function weightAbove(computed: number, { 0: least, 1: most }: Interval): number {
  // So that the order in which a bound was summed does not show in the weight.
  const nearest = Math.round(2 * computed) / 2;
  const bound = Math.abs(nearest - computed) < computed * 2 ** -40 ? nearest : computed;
  const floor = Math.max(least, most * 2 ** -24);
  if (bound < floor / 2) return floor;
  if (bound >= 16 || Number.isInteger(2 * bound)) {
    return Math.floor(bound * (1 + 2 ** -20) + (Number.isInteger(2 * bound) ? 1 : 1.5));
  }
  const grain = 2 ** (Math.floor(Math.log2(bound)) - 7);
  return Math.ceil((bound * 1.0625) / grain) * grain;
}
