import type { Node } from '../../language/ast.js';
import { abs, divide, gcd, multiply, type Num, toDouble } from '../../language/number.js';
import { times } from '../algebra/multiply.js';
import { Poly, type Scalar } from '../algebra/poly.js';
import type { Batch, Exact, Rounded } from '../batch/batch.js';
import type { Columns } from '../batch/evaluate.js';
import { smallParts } from '../batch/exact.js';
import { chainEqual, picksOf, type Site, Sites } from '../batch/sites.js';
import { scalar } from '../functions/kinds.js';
import { commonUnit, type Extent } from './precision.js';
import type { CostWriter, SummandRecipe } from './writer.js';

/** What a summand is multiplied by: a number, and a column if it differs from turn to turn. */
export interface Scale {
  readonly factor: Num;
  readonly column: Exact | Rounded | undefined;
}

/** Takes exact summands one at a time. */
export interface Sink {
  add(value: Scalar, scale: Num, squared: boolean): void;
  checkpoint(): () => void;
}

/** A product of two sums with more terms than this is added a term of the first at a time, and is never held whole. */
const LARGE_PRODUCT = 4096;

function commonDivisor(values: Float64Array, size: number): number {
  let divisor = 0;
  for (let t = 0; t < size && divisor !== 1; t++)
    if (divisor === 0 || values[t] % divisor !== 0) divisor = gcd(divisor, values[t]) as number;
  return divisor;
}

/** Each turn's scale as a double, with its error where that is more than a rounding, and a number of which all are multiples. */
function scalesOf(
  { factor, column }: Scale,
  batch: Batch,
): { values: Float64Array; errors?: Float64Array; unit?: Num } {
  const { size } = batch;
  const values = batch.reals();
  if (!column) return { values: values.fill(toDouble(factor), 0, size), unit: abs(factor) };
  const from = column.values;
  const step = column.kind === 'exact' ? divide(factor, column.denominator) : factor;
  const [numerator, denominator] = smallParts(step) ?? [toDouble(step), 1];
  batch.kernels.fractions(from.byteOffset, numerator, denominator, values.byteOffset, size);
  if (column.kind === 'rounded') return { values, errors: column.errors };
  return { values, unit: abs(multiply(step, commonDivisor(from, size))) };
}

const weightedSize = (values: Float64Array, weights: Float64Array, { kernels, size }: Batch): number =>
  kernels.weightedSizes(values.byteOffset, weights.byteOffset, size);

/** Lowers the summands that are not taken apart any further. */
export class Leaves {
  readonly sites: Sites<SummandRecipe>;
  /** Of all that each site has lowered to. */
  private readonly lattices = new Map<Site<SummandRecipe>, Omit<Extent, 'mass'>>();

  /** With no `writer`, every batch has one turn. */
  constructor(
    private readonly columns: Columns,
    readonly sink: Sink,
    private readonly writer: CostWriter | undefined,
  ) {
    this.sites = new Sites(columns);
  }

  /** For a batch of one turn and a scale with no column: the product of the factors, or its square. */
  addOnce(factors: readonly Node[], squared: boolean, batch: Batch, scale: Num): void {
    const { sink } = this;
    const { atoms, budget } = this.columns.space;
    const values = factors.map((factor) => this.scalarAt(factor, batch, 0));
    const multiplied = (step: () => void): void => this.columns.atTurn(factors[0], batch, 0, step);
    if (factors.length === 0) sink.add(1, scale, false);
    else if (factors.length === 1 && !squared) sink.add(values[0], scale, false);
    else {
      multiplied(() => {
        const [a, b] = squared
          ? [values[0], values[0]]
          : [values.slice(0, -1).reduce((x, y) => times(atoms, x, y)), values[values.length - 1]];
        if (!(a instanceof Poly && b instanceof Poly)) sink.add(times(atoms, a, b), scale, false);
        else if (a === b && atoms.onlyVariable(a) < 0) sink.add(a, scale, true);
        else if (a.monomials.length * b.monomials.length < LARGE_PRODUCT) sink.add(times(atoms, a, b), scale, false);
        else {
          budget.expectTerms(a.monomials.length * b.monomials.length);
          sink.add(b, multiply(scale, a.constant), false);
          for (const [t, monomial] of a.monomials.entries())
            sink.add(times(atoms, new Poly(0, [1], [monomial]), b), multiply(scale, a.coefficients[t]), false);
        }
      });
    }
  }

  /** The value of the site's expression, or its square, at each turn. */
  addTurns(site: Site<SummandRecipe>, squared: boolean, batch: Batch, scale: Scale): void {
    const { columns, writer } = this;
    const { space } = columns;
    if (!writer) throw new Error('a batch of several turns has nowhere to go');
    const { values, errors, unit } = scalesOf(scale, batch);
    const signatures = this.sites.signatures(site, batch);
    const masses = batch.reals();
    let lattice = this.lattices.get(site) ?? { grain: 0, unit: 0 };
    const lower = (turn: number): void => {
      const { excuses } = space;
      const value = this.scalarAt(site.node, batch, turn);
      // The square of a function of one variable is another such function.
      const isUnary = squared && value instanceof Poly && space.atoms.onlyVariable(value) >= 0;
      const summand = writer.summandOf(isUnary ? times(space.atoms, value, value) : value, squared && !isUnary);
      const { template, constant, terms, extent } = summand;
      writer.addSummand(summand, values[turn]);
      masses[turn] = extent.mass;
      lattice = { grain: commonUnit(lattice.grain, extent.grain), unit: commonUnit(lattice.unit, extent.unit) };
      if (!signatures) return;
      const picks = space.excuses === excuses ? picksOf(summand.variables, signatures, turn) : undefined;
      const recipe = picks && { template, picks, constant, factor: toDouble(summand.factor), terms, mass: extent.mass };
      site.remember(signatures.nodes[turn], recipe);
    };
    const next = batch.ints().subarray(0, batch.size);
    for (const first of signatures ? chainEqual(signatures.nodes, next, batch) : next.fill(-1).keys()) {
      let turn = first;
      for (; turn >= 0 && !(signatures && site.lowered.get(signatures.nodes[turn])); turn = next[turn]) lower(turn);
      const recipe = turn >= 0 && signatures && site.lowered.get(signatures.nodes[turn]);
      if (recipe) writer.addTurns(recipe, signatures, { first: turn, next, scales: values, masses }, batch);
    }
    this.lattices.set(site, lattice);
    const error = errors ? Math.abs(toDouble(scale.factor)) * weightedSize(errors, masses, batch) : 0;
    writer.precision.add(unit, lattice, weightedSize(values, masses, batch), error);
  }

  private scalarAt(node: Node, batch: Batch, turn: number): Scalar {
    const { columns } = this;
    const value = columns.at(node, batch, turn);
    if (typeof value === 'number' || value instanceof Poly) return value;
    columns.space.at = node;
    return columns.atTurn(node, batch, turn, () => scalar(value));
  }
}
