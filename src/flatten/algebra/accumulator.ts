import { formatCount } from '../../diagnostics/limits.js';
import { Fault } from '../../language/fault.js';
import { add, multiply, type Num } from '../../language/number.js';
import { append } from '../../polynomial/arrays.js';
import type { Atoms } from './atoms.js';
import { rangeOf } from './bounds.js';
import { affine, knownRange, type Monomial, Poly, type Scalar } from './poly.js';
import { fromValues, valuesOf } from './unary.js';

/** Terms of one intermediate polynomial. The objective itself streams, and has no such limit. */
const MOST_TERMS = 5_000_000;

export function checkIntermediate(terms: number): void {
  if (terms <= MOST_TERMS) return;
  throw new Fault(
    'over-limit',
    `this expands to ${formatCount(terms)} terms or more, and one expression may hold ${formatCount(MOST_TERMS)}`,
    'give a part of it a variable with `role: helper`, and tie the two with a constraint',
  );
}

/** Adds polynomials without merging their terms. */
export class Accumulator {
  private constant: Num = 0;
  private readonly coefficients: Num[] = [];
  private readonly monomials: Monomial[] = [];
  /** Parts whose bounds are known. They go last, so that the rest can be bounded alone. */
  private readonly bounded: Poly[] = [];

  constructor(private readonly atoms: Atoms) {}

  add(value: Scalar, scale: Num = 1): this {
    if (value instanceof Poly && knownRange(value)) {
      const scaled = affine(value, scale);
      if (scaled instanceof Poly) this.bounded.push(scaled);
    } else this.push(value, scale);
    return this;
  }

  result(): Scalar {
    const rest =
      this.monomials.length === 0 ? this.constant : new Poly(this.constant, this.coefficients, this.monomials);
    if (this.bounded.length === 0) return rest;
    let [low, high] = rangeOf(this.atoms, rest);
    for (const part of this.bounded) {
      const range = rangeOf(this.atoms, part);
      [low, high] = [add(low, range[0]), add(high, range[1])];
      this.push(part, 1);
    }
    const sum = new Poly(this.constant, this.coefficients, this.monomials);
    sum.range = [low, high];
    return sum;
  }

  private push(value: Scalar, scale: Num): void {
    const constant = value instanceof Poly ? value.constant : value;
    if (constant !== 0) this.constant = add(this.constant, multiply(scale, constant));
    if (!(value instanceof Poly) || scale === 0) return;
    checkIntermediate(this.monomials.length + value.monomials.length);
    for (let t = 0; t < value.monomials.length; t++) {
      this.coefficients.push(scale === 1 ? value.coefficients[t] : multiply(scale, value.coefficients[t]));
      this.monomials.push(value.monomials[t]);
    }
  }
}

export const sumOfScalars = (atoms: Atoms, values: readonly Scalar[]): Scalar =>
  values.reduce<Accumulator>((sum, value) => sum.add(value), new Accumulator(atoms)).result();

export function difference(atoms: Atoms, a: Scalar, b: Scalar): Scalar {
  return b instanceof Poly ? new Accumulator(atoms).add(a).add(b, -1).result() : affine(a, 1, multiply(b, -1));
}

function sameFacts(result: Scalar, { truth, range }: Poly): Scalar {
  if (result instanceof Poly) [result.truth, result.range] = [truth, range];
  return result;
}

/** Merges equal monomials. */
export function merged(poly: Poly): Scalar {
  if (poly.monomials.length === 1) return poly;
  const places = new Map<number | string, number>();
  const sums: Num[] = [];
  const distinct: Monomial[] = [];
  poly.monomials.forEach((monomial, t) => {
    const key = monomial.length === 1 ? monomial[0] : monomial.join();
    const place = places.get(key);
    if (place !== undefined) sums[place] = add(sums[place], poly.coefficients[t]);
    else {
      places.set(key, distinct.push(monomial) - 1);
      sums.push(poly.coefficients[t]);
    }
  });
  if (distinct.length === poly.monomials.length) return poly;
  const monomials = distinct.filter((_, t) => sums[t] !== 0);
  const coefficients = sums.filter((sum) => sum !== 0);
  return monomials.length === 0 ? poly.constant : sameFacts(new Poly(poly.constant, coefficients, monomials), poly);
}

const MOST_FOLDED = 4096;

/** Whether each term is one atom of a variable of its own, and a bit appears as itself. */
function isSettled(atoms: Atoms, { monomials }: Poly): boolean {
  const { variableOf, shapeOf } = atoms;
  const seen = atoms.newVisit();
  for (let t = 0; t < monomials.length; t++) {
    const atom = monomials[t][0];
    const { size, kind } = shapeOf[atom];
    if (monomials[t].length > 1 || !seen.add(variableOf[atom]) || (size <= 2 && kind !== 'power')) return false;
  }
  return true;
}

/** Merges equal monomials, and folds what depends on one variable alone into one term. A bit appears as itself. */
export function settled(atoms: Atoms, value: Scalar): Scalar {
  if (!(value instanceof Poly) || isSettled(atoms, value)) return value;
  const poly = merged(value);
  if (!(poly instanceof Poly)) return poly;
  const unary = new Map<number, number[]>();
  poly.monomials.forEach(([atom, more], t) => {
    if (more === undefined && atoms.shapeOf[atom].size <= MOST_FOLDED) append(unary, atoms.variableOf[atom], t);
  });
  const sum = new Accumulator(atoms).add(poly.constant);
  let changed = false;
  poly.monomials.forEach((monomial, t) => {
    const variable = atoms.variableOf[monomial[0]];
    const { size, kind } = atoms.shapeOf[monomial[0]];
    const terms = monomial.length === 1 ? unary.get(variable) : undefined;
    if (!terms || (terms.length === 1 && (size > 2 || kind === 'power'))) {
      sum.add(new Poly(0, [poly.coefficients[t]], [monomial]));
    } else if (terms[0] === t) {
      changed = true;
      const coefficients = terms.map((k) => poly.coefficients[k]);
      const monomials = terms.map((k) => poly.monomials[k]);
      const values = valuesOf(atoms, new Poly(0, coefficients, monomials));
      if (size > 2) sum.add(fromValues(atoms, variable, values));
      else sum.add(values[0]).add(atoms.position(variable), add(values[1], multiply(values[0], -1)));
    }
  });
  return changed ? sameFacts(sum.result(), poly) : poly;
}
