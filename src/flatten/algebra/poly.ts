import { add, multiply, type Num, toDouble } from '../../language/number.js';

/** Atoms of distinct variables, by rising variable. */
export type Monomial = readonly number[];

export type Range = readonly [low: Num, high: Num];

/** constant + Σ coefficient × monomial: a function of the variables that no encoding has touched. Never empty. */
export class Poly {
  /** Whether it takes only 0 and 1, whatever values the auxiliary variables have. */
  truth = false;
  /** Bounds known from how it was made, which its terms alone may not show. */
  range: Range | undefined = undefined;
  /** Caches, for a function of one variable: its table, the indices of each value, and its form as one term. */
  values: readonly Num[] | undefined = undefined;
  indices: Map<number | string, number[]> | undefined = undefined;
  single: Scalar | undefined = undefined;
  /** Where it was made from a table over three variables or more: that table, the last variable fastest. */
  table: { readonly variables: readonly number[]; readonly cells: readonly Num[] } | undefined = undefined;
  /** Its only atom, where it is constant + coefficient × atom; else -1. Hot paths read this and chase no pointers. */
  readonly atom: number;

  constructor(
    readonly constant: Num,
    readonly coefficients: readonly Num[],
    readonly monomials: readonly Monomial[],
  ) {
    this.atom = monomials.length === 1 && monomials[0].length === 1 ? monomials[0][0] : -1;
  }

  get isTerm(): boolean {
    return this.constant === 0 && (this.atom >= 0 || this.monomials.length === 1);
  }
}

/** The coefficients of every plain monomial. */
export const ONE: readonly Num[] = [1];

export type Scalar = Num | Poly;

/** Whether no term has two variables. */
export const isLinear = (value: Scalar): boolean =>
  !(value instanceof Poly) || value.monomials.every(({ length }) => length === 1);

/** offset + factor × value */
export function affine(value: Scalar, factor: Num, offset: Num = 0): Scalar {
  if (!(value instanceof Poly)) return add(offset, multiply(factor, value));
  if (factor === 0) return offset;
  if (factor === 1 && offset === 0) return value;
  const { coefficients, monomials, constant } = value;
  if (coefficients === ONE && constant === 0 && offset === 0) return new Poly(0, [factor], monomials);
  const map = (each: Num): Num => add(offset, multiply(factor, each));
  const scaled = factor === 1 ? coefficients : coefficients.map((each) => multiply(factor, each));
  const result = new Poly(map(constant), scaled, monomials);
  const range = knownRange(value);
  if (value.truth && factor === -1 && offset === 1) result.truth = true;
  else if (range) {
    result.range = toDouble(factor) > 0 ? [map(range[0]), map(range[1])] : [map(range[1]), map(range[0])];
  }
  return result;
}

const TRUTH_RANGE: Range = [0, 1];

/** Bounds worth carrying along: those of a single term can be read off it. */
export const knownRange = (poly: Poly): Range | undefined =>
  poly.monomials.length === 1 ? undefined : poly.truth ? TRUTH_RANGE : poly.range;

export function asTruth(value: Scalar): Scalar {
  if (value instanceof Poly) value.truth = true;
  return value;
}
