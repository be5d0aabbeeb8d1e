// The repair proof, for rows.
//
// Claim: let every state that breaks a row have a step, of one variable by one index, that lowers the row's penalty by at
// least 1 and raises the cost and the other weighted penalties by at most Δ. Then any weight above Δ is safe.
// It assumes upper bounds on the other rows' weights, and that a penalty rises no faster than its violation's square.
// Argument: the step lowers the energy, so the state is no ground state. For a row with a stake only auxiliary variables
// step, so the lower state also decodes to the same assignment.
import { templateBounds } from '../../ir/bounds.js';
import { forEachRun } from '../../ir/instances.js';
import type { Numbers } from '../../ir/lists.js';
import { isDecision, type RowTemplates } from '../../ir/problem.js';
import { templateSlopes } from '../../ir/slopes.js';
import { arityOf, degreeOf } from '../../ir/templates.js';
import { type Bounds, PROOF_NAMES, type Proof, type RowLayer } from '../proof.js';

const REPAIR = PROOF_NAMES.indexOf('repair');

/** What steps do to the templates of rows. A step is 2 × an argument or a variable, plus 1 for one up. */
interface Steps {
  /** By step: the most that it can raise the penalty. */
  readonly harms: Float64Array;
  /** By argument: 1 where a step up always raises the activity without jumping over the row, -1 where it lowers it; else 0. */
  readonly directions: Int8Array;
  /** By argument: how far its steps can take the activity in all. */
  readonly reaches: Float64Array;
  /** By template, in pairs: how far the activity can be below the row, and above it, term by term. */
  readonly excesses: Float64Array;
}

/** The most that a step of `size` towards a violation of up to `worst` adds to its square. */
const riseOfSquare = (size: number, worst: number): number =>
  size <= 0 ? 0 : size < worst ? size * (2 * worst - size) : worst * worst;

function stepsOf(templates: RowTemplates): Steps {
  const { low, high, swing } = templateSlopes(templates);
  const { argumentStarts, termStarts, factorStarts, factorArguments } = templates;
  const [harms, excesses] = [new Float64Array(2 * low.length), new Float64Array(2 * templates.count)];
  const directions = new Int8Array(low.length);
  /** By argument: 1 where it is in one term, and alone there. */
  const uses = new Int32Array(low.length);
  for (let template = 0; template < templates.count; template++) {
    const lower = templates.lower[template];
    const upper = templates.upper[template];
    const max = templates.max[template];
    for (let term = termStarts[template]; term < termStarts[template + 1]; term++)
      for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++)
        uses[argumentStarts[template] + factorArguments[at]] += Math.min(2, degreeOf(templates, term));
    for (let at = argumentStarts[template]; at < argumentStarts[template + 1]; at++) {
      harms[2 * at] = Math.max(riseOfSquare(-low[at], max - upper), riseOfSquare(high[at], lower));
      harms[2 * at + 1] = Math.max(riseOfSquare(high[at], max - upper), riseOfSquare(-low[at], lower));
      const fits =
        uses[at] === 1 && (lower === 0 || upper === max || Math.max(high[at], -low[at]) <= upper - lower + 1);
      directions[at] = !fits ? 0 : low[at] > 0 ? 1 : high[at] < 0 ? -1 : 0;
    }
    const [least, most] = templateBounds(templates, template, (shape) => shape);
    excesses[2 * template] = lower > 0 ? lower - least : 0;
    excesses[2 * template + 1] = upper < max ? most - upper : 0;
  }
  return { harms, directions, reaches: swing, excesses };
}

class Repairs {
  /** By step of a variable: the most that it raises the weighted penalties, and how many rows add to that. */
  private readonly harm: Float64Array;
  private readonly harmed: Int32Array;
  private prices = new Float64Array(64);
  private reaches = new Float64Array(64);
  /** Whether the price of any step has another row's weight in it. */
  restsOnWeights = false;
  hasLowered = false;

  constructor(
    private readonly layer: RowLayer,
    private readonly steps: Steps,
    private readonly weights: Numbers,
  ) {
    this.harm = new Float64Array(2 * layer.pinned.length);
    this.harmed = new Int32Array(2 * layer.pinned.length);
    const { rows } = layer.penalized.plan.problem;
    forEachRun(rows, (template, first, end, start) => {
      const [arity, firstStep] = [arityOf(rows.templates, template), 2 * rows.templates.argumentStarts[template]];
      for (let k = 0; k < 2 * arity; k++) {
        const own = steps.harms[firstStep + k];
        if (own > 0) this.addHarm(rows.variables, first, end, start + (k >> 1), arity, k & 1, own);
      }
    });
  }

  private addHarm(
    variables: Numbers,
    first: number,
    end: number,
    start: number,
    arity: number,
    up: number,
    own: number,
  ): void {
    const { harm, harmed, weights } = this;
    const { skipped } = this.layer;
    for (let row = first, at = start; row < end; row++, at += arity) {
      if (skipped[row]) continue;
      harm[2 * variables[at] + up] += weights[row] * own;
      harmed[2 * variables[at] + up]++;
    }
  }

  offer(bounds: Bounds, template: number, first: number, end: number, start: number): void {
    const { skipped, penalized } = this.layer;
    const { templates } = penalized.plan.problem.rows;
    const arity = arityOf(templates, template);
    const firstArgument = templates.argumentStarts[template];
    const below = this.steps.excesses[2 * template];
    const above = this.steps.excesses[2 * template + 1];
    if (arity > this.prices.length) [this.prices, this.reaches] = [new Float64Array(arity), new Float64Array(arity)];
    for (let row = first, at = start; row < end; row++, at += arity) {
      if (skipped[row]) continue;
      const lowering = above > 0 ? this.cover(row, at, firstArgument, arity, -1, above) : 0;
      const raising = below > 0 ? this.cover(row, at, firstArgument, arity, 1, below) : 0;
      const bound = Math.max(0, lowering, raising);
      this.hasLowered ||= bound < bounds.values[row];
      bounds.offer(row, bound, REPAIR);
    }
  }

  /** The price of the cheapest steps that together can cover the whole excess. While it lasts, one of them is open. */
  private cover(
    row: number,
    start: number,
    firstArgument: number,
    arity: number,
    direction: number,
    excess: number,
  ): number {
    const { harm, harmed, prices, reaches, steps } = this;
    const { pinned, stakes, slopes, penalized } = this.layer;
    const { rows, model } = penalized.plan.problem;
    const hasStake = stakes !== undefined && stakes[row] > 0;
    let count = 0;
    let cheapest = 0;
    for (let k = 0; k < arity; k++) {
      const variable = rows.variables[start + k];
      const sign = direction * steps.directions[firstArgument + k];
      if (sign === 0 || pinned[variable] || (hasStake && isDecision(model, variable))) continue;
      const up = sign > 0 ? 1 : 0;
      const own = steps.harms[2 * (firstArgument + k) + up];
      let price = up ? slopes.high[variable] : -slopes.low[variable];
      if (harmed[2 * variable + up] > (own > 0 ? 1 : 0)) {
        // Taking the row's own harm out of the total can round down, so a little is put back.
        price += harm[2 * variable + up] * (own > 0 ? 1 + 2 ** -40 : 1) - this.weights[row] * own;
        this.restsOnWeights = true;
      }
      prices[count] = price;
      reaches[count] = steps.reaches[firstArgument + k];
      if (price < prices[cheapest]) cheapest = count;
      count++;
    }
    if (count > 0 && reaches[cheapest] >= excess) return prices[cheapest];
    return leastPriceCovering(prices, reaches, count, excess);
  }
}

/** The least price such that the steps at or below it reach `excess` together. It selects as quickselect does, and reorders both arrays. */
function leastPriceCovering(prices: Float64Array, reaches: Float64Array, count: number, excess: number): number {
  let from = 0;
  let to = count;
  let left = excess;
  let best = Infinity;
  while (from < to) {
    const pivot = prices[(from + to) >> 1];
    let below = from;
    let end = to;
    let reach = 0;
    for (let k = from; k < end; ) {
      const price = prices[k];
      const own = reaches[k];
      const other = price < pivot ? below++ : price > pivot ? --end : k;
      prices[k] = prices[other];
      reaches[k] = reaches[other];
      prices[other] = price;
      reaches[other] = own;
      if (price > pivot) continue;
      reach += own;
      k++;
    }
    if (reach >= left) {
      best = pivot;
      to = below;
    } else {
      left -= reach;
      from = end;
    }
  }
  return best;
}

const known = new WeakMap<RowTemplates, Steps>();

export const rowRepair: Proof = {
  boundRows(layer, bounds) {
    const { rows } = layer.penalized.plan.problem;
    const steps = known.get(rows.templates) ?? stepsOf(rows.templates);
    known.set(rows.templates, steps);
    const repairs = new Repairs(layer, steps, layer.weightsOf(bounds));
    forEachRun(rows, (template, first, end, start) => repairs.offer(bounds, template, first, end, start));
    return repairs.restsOnWeights && repairs.hasLowered;
  },
};
