import { type Assembly, assemble } from '../assemble/assembler.js';
import { costBounds } from '../ir/bounds.js';
import { forEachInstance } from '../ir/instances.js';
import type { Interval } from '../ir/interval.js';
import type { Numbers } from '../ir/lists.js';
import { markRows } from '../ir/problem.js';
import { costSlopes } from '../ir/slopes.js';
import type { Penalized } from '../penalize/penalized.js';
import { Balance, type Flips } from './balance.js';
import { scaleOf, weightAbove } from './margin.js';
import type { ObjectiveBounds } from './objective-bounds.js';
import { findPermutations, type Permutation } from './permutations.js';
import { Bounds, type Proof, type RowLayer, type WordLayer } from './proof.js';
import { grainFor, type Shift } from './shift.js';
import { stakesOf } from './stakes.js';
import { type GivenWeights, summandsOf, type Weighed, type Weights } from './weighed.js';

/** The bounds of rows rest on each other's weights, and so fall from round to round. */
const MOST_ROUNDS = 3;

/** The round number above each bound. Neighbours mostly have the same. */
function safeWeights({ values }: Bounds, scale: Interval, skipped: Numbers | undefined): Float64Array {
  const weights = new Float64Array(values.length);
  let bound = Number.NaN;
  let weight = 0;
  for (let k = 0; k < values.length; k++) {
    if (skipped?.[k]) continue;
    if (values[k] !== bound) {
      bound = values[k];
      weight = weightAbove(bound, scale);
    }
    weights[k] = weight;
  }
  return weights;
}

const isGiven = (given: Numbers | undefined, k: number): boolean => given !== undefined && !Number.isNaN(given[k]);

/** The weights, with the given ones in their place. */
const withGiven = (weights: Float64Array, given: Numbers | undefined, skipped?: Numbers): Float64Array =>
  given ? weights.map((weight, k) => (isGiven(given, k) && !skipped?.[k] ? given[k] : weight)) : weights;

function weightsOf(bounds: Bounds, safe: Float64Array, given: Numbers | undefined, skipped?: Numbers): Weights {
  const byUser = new Uint8Array(safe.length);
  for (let k = 0; given && k < given.length; k++) byUser[k] = Number(isGiven(given, k) && !skipped?.[k]);
  return { bounds: bounds.values, proofs: bounds.proofs, safe, used: withGiven(safe, given, skipped), byUser };
}

/** By variable: 1 where it is in a row that is marked. */
function variablesIn({ plan, register }: Penalized, isMarked: Numbers | undefined): Uint8Array {
  const marks = new Uint8Array(register.kindOf.length);
  if (!isMarked) return marks;
  forEachInstance(plan.problem.rows, (row, _, variables) => {
    for (let k = 0; isMarked[row] && k < variables.length; k++) marks[variables[k]] = 1;
  });
  return marks;
}

/** Runs the proofs of one compile, under any shift and any given weights. */
export class Weigher {
  readonly scale: Interval;
  readonly grain: number;
  readonly permutations: readonly Permutation[];
  /** By row: 1 where it is kept or is a line, and so is not of the inner layer. */
  readonly isOuter: Uint8Array;
  private readonly isKept: Uint8Array | undefined;
  private readonly driven: Uint8Array;
  /** The rows that are lines. */
  private readonly lines: readonly number[];

  /** Without `flips`, weights are not balanced. */
  constructor(
    private readonly penalized: Penalized,
    private readonly objective: ObjectiveBounds,
    private readonly proofs: readonly Proof[],
    private readonly flips: Flips | undefined,
    private readonly maxOrder: number,
  ) {
    const { problem, keptGroups } = penalized.plan;
    this.scale = scaleOf(problem.cost);
    this.grain = grainFor(problem.cost, this.scale);
    this.isKept = markRows(problem.rows, keptGroups);
    this.driven = variablesIn(penalized, this.isKept);
    this.permutations = findPermutations(penalized, this.driven);
    this.lines = this.permutations.flat(2).flatMap(({ row }) => (row >= 0 ? [row] : []));
    this.isOuter = this.isKept?.slice() ?? new Uint8Array(problem.rows.count);
    for (const row of this.lines) this.isOuter[row] = 1;
  }

  /**
   * In two layers. Rows are weighed over code words, without regard to the encoding. Cores and permutation matrices are
   * then weighed against the terms that the first layer comes to.
   */
  weigh(shift: Shift, given: GivenWeights): Weighed {
    const { penalized, flips, isOuter, isKept, lines } = this;
    const { additions } = shift;
    // What a shift leaves of a coefficient can be as small as the grain.
    const scale: Interval = additions.length > 0 ? [Math.min(this.scale[0], this.grain), this.scale[1]] : this.scale;
    const [rows, cores] = [new Bounds(isOuter.length), new Bounds(penalized.cores.length)];
    const balance = (weights: Float64Array, isRaised?: Numbers): Balance | undefined =>
      flips && new Balance(penalized, flips, scale, withGiven(weights, given.rows, isOuter), isRaised);

    this.boundRows(shift, rows, scale, given.rows);
    const safeRows = safeWeights(rows, scale, isOuter);
    const isRaised = balance(safeRows)?.raiseRows(
      safeRows,
      rows,
      (row) => isOuter[row] > 0 || isGiven(given.rows, row),
    );
    if (cores.values.length + lines.length === 0)
      return this.result(shift, weightsOf(rows, safeRows, given.rows, isKept), cores, new Float64Array(0), given);

    // The assembly keeps these weights, so the lines' go into a copy.
    const assembly = this.boundWords(shift, rows, cores, withGiven(safeRows, given.rows, isOuter));
    const [safeAll, safeCores] = [lines.length > 0 ? safeRows.slice() : safeRows, safeWeights(cores, scale, undefined)];
    for (const row of lines) safeAll[row] = weightAbove(rows.values[row], scale);
    const outer = balance(safeRows, isRaised);
    if (lines.length > 0) outer?.raiseRows(safeAll, rows, (row) => !isOuter[row] || isGiven(given.rows, row));
    outer?.raiseCores(safeCores, (core) => isGiven(given.cores, core));
    return this.result(shift, weightsOf(rows, safeAll, given.rows, isKept), cores, safeCores, given, assembly);
  }

  private result(
    { additions }: Shift,
    rows: Weights,
    cores: Bounds,
    safeCores: Float64Array,
    given: GivenWeights,
    assembly?: Assembly,
  ): Weighed {
    const { penalized, objective, scale } = this;
    const otherRows = new Float64Array(assembly ? rows.used.length : 0);
    for (const row of assembly ? this.lines : []) otherRows[row] = rows.used[row];
    return {
      penalized,
      rows,
      cores: weightsOf(cores, safeCores, given.cores),
      additions,
      scale,
      witness: objective.hasSearched ? objective.witness() : undefined,
      inner: assembly && additions.length === 0 ? { assembly, otherRows } : undefined,
    };
  }

  private boundRows({ cost }: Shift, rows: Bounds, scale: Interval, given: Numbers | undefined): void {
    const { penalized, objective, isOuter } = this;
    const { problem } = penalized.plan;
    if (!isOuter.includes(0)) return;
    const range = cost === problem.cost ? objective.range : costBounds(cost);
    // With a constant cost, any weight above 0 is safe.
    if (range[0] === range[1]) return;
    const slopes = costSlopes(cost, problem.kindOf.length);
    const layer: RowLayer = {
      penalized,
      objective,
      range,
      skipped: isOuter,
      pinned: this.permutations.length > 0 ? variablesIn(penalized, isOuter) : this.driven,
      slopes,
      ...stakesOf(problem, slopes, range[1] - range[0]),
      // What is proven with a row at its safe weight still holds when that weight is raised, by the user or by balancing.
      weightsOf(bounds) {
        const safe = safeWeights(bounds, scale, isOuter);
        return given ? safe.map((weight, row) => (isGiven(given, row) ? Math.min(given[row], weight) : weight)) : safe;
      },
    };
    for (let row = 0; row < isOuter.length; row++) rows.values[row] = isOuter[row] ? 0 : Infinity;
    for (let round = 0, again = true; again && round < MOST_ROUNDS; round++)
      again = this.proofs.map((proof) => proof.boundRows?.(layer, rows)).includes(true);
  }

  /** Gives the inner layer, if a proof had it assembled. */
  private boundWords({ additions }: Shift, rows: Bounds, cores: Bounds, rowWeights: Numbers): Assembly | undefined {
    const { penalized, objective, permutations, driven, maxOrder } = this;
    let assembly: Assembly | undefined;
    const inner = (): Assembly => {
      const summands = summandsOf(penalized, { cost: true, additions, rows: rowWeights });
      assembly ??= assemble(penalized.register, { ...summands, isPartial: true }, maxOrder);
      return assembly;
    };
    const layer: WordLayer = { penalized, objective, permutations, driven, rowWeights, additions, inner };
    cores.values.fill(Infinity);
    for (const row of this.lines) rows.values[row] = Infinity;
    for (const proof of this.proofs) proof.boundWords?.(layer, rows, cores);
    return assembly;
  }
}
