import type { Affine } from './builder.js';
import { cancels } from './merge.js';
import type { Basis } from './terms.js';

/**
 * A factor is 4 × qubit + kind: the bit x, its negation 1 - x, or the spin 2x - 1. Products of factors belong to no
 * basis, so an AND and an XOR each stay one product until a basis is chosen.
 */
export const BIT = 0;
export const NOT = 1;
export const SPIN = 2;

export const factor = (qubit: number, kind: number): number => 4 * qubit + kind;
export const literal = (qubit: number, bit: number): number => factor(qubit, bit ? BIT : NOT);

/** By kind: a factor is `constant + slope × qubit` in that basis. */
export const IN_BASIS: Record<Basis, { readonly constant: Float64Array; readonly slope: Float64Array }> = {
  binary: { constant: Float64Array.of(0, 1, -1), slope: Float64Array.of(1, -1, 2) },
  spin: { constant: Float64Array.of(0.5, 0.5, 0), slope: Float64Array.of(0.5, -0.5, 1) },
};

export const nativeKind = (basis: Basis): number => (basis === 'binary' ? BIT : SPIN);

/** The factors are on distinct qubits, in rising order. */
export interface Product {
  readonly coefficient: number;
  readonly factors: readonly number[];
}

/** A product with more foreign factors than this is not multiplied out, since each doubles its terms. */
export const WIDE = 8;

export const product = (coefficient: number, factors: readonly number[] = []): Product => ({ coefficient, factors });

export function foreignCount(factors: readonly number[], basis: Basis): number {
  const native = nativeKind(basis);
  let count = 0;
  for (let k = 0; k < factors.length; k++) if ((factors[k] & 3) !== native) count++;
  return count;
}

/** On one qubit: x(1 - x) = 0, xs = x, (1 - x)s = -(1 - x) and s² = 1. */
export function multiplyProducts(first: Product, second: Product): Product {
  const [a, b] = [first.factors, second.factors];
  const factors: number[] = [];
  let coefficient = first.coefficient * second.coefficient;
  for (let s = 0, t = 0; s < a.length || t < b.length; ) {
    if (t === b.length || (s < a.length && a[s] >> 2 < b[t] >> 2)) factors.push(a[s++]);
    else if (s === a.length || b[t] >> 2 < a[s] >> 2) factors.push(b[t++]);
    else {
      const low = Math.min(a[s], b[t]);
      const high = Math.max(a[s++], b[t++]);
      if ((low & 3) !== SPIN) factors.push(low);
      if (low !== high && (high & 3) === NOT) coefficient = 0;
      if (low !== high && (low & 3) === NOT) coefficient = -coefficient;
    }
  }
  return { coefficient, factors };
}

export const multiplySums = (first: readonly Product[], second: readonly Product[]): Product[] =>
  first.flatMap((a) => second.map((b) => multiplyProducts(a, b)));

/** The same products on qubits `by` further on, times `scale`. */
export const shifted = (products: readonly Product[], by: number, scale = 1): Product[] =>
  products.map(({ coefficient, factors }) => ({
    coefficient: coefficient * scale,
    factors: factors.map((each) => each + 4 * by),
  }));

export interface TermSink {
  readonly basis: Basis;
  addTerm(coefficient: number, qubits: ArrayLike<number>, order: number): void;
}

const chosen: number[] = [];

/** Writes a product as terms of the sink's basis: 2 to the power of its foreign factors. */
export function multiplyOut(
  sink: TermSink,
  coefficient: number,
  factors: readonly number[],
  from = 0,
  order = 0,
): void {
  const { constant, slope } = IN_BASIS[sink.basis];
  let scale = coefficient;
  let length = order;
  for (let k = from; k < factors.length; k++) {
    const kind = factors[k] & 3;
    if (constant[kind] !== 0) multiplyOut(sink, scale * constant[kind], factors, k + 1, length);
    scale *= slope[kind];
    chosen[length++] = factors[k] >> 2;
  }
  sink.addTerm(scale, chosen, length);
}

/** An equal sum in which narrow products are native to the basis, and none repeats. */
export function inBasis(products: readonly Product[], basis: Basis): Product[] {
  const merged = new Map<string, { coefficient: number; factors: readonly number[]; mass: number }>();
  const put = (coefficient: number, factors: readonly number[]): void => {
    const key = factors.join();
    const entry = merged.get(key) ?? { coefficient: 0, factors, mass: 0 };
    entry.coefficient += coefficient;
    entry.mass += Math.abs(coefficient);
    merged.set(key, entry);
  };
  const sink: TermSink = {
    basis,
    addTerm(coefficient, qubits, order) {
      const factors: number[] = [];
      for (let k = 0; k < order; k++) factors.push(factor(qubits[k], nativeKind(basis)));
      put(coefficient, factors);
    },
  };
  for (const { coefficient, factors } of products) {
    if (foreignCount(factors, basis) > WIDE) put(coefficient, factors);
    else multiplyOut(sink, coefficient, factors);
  }
  return [...merged.values()]
    .filter(({ coefficient, mass }) => !cancels(coefficient, mass))
    .map(({ coefficient, factors }) => ({ coefficient, factors }));
}

/** Adds up products of at most one factor, as an affine form of the basis. */
export class AffineSum {
  private readonly qubits: number[] = [];
  private readonly coefficients: number[] = [];
  private ascends = true;

  constructor(
    private readonly basis: Basis,
    private constant = 0,
  ) {}

  /** scale × the products, on qubits `by` further on. */
  add(products: readonly Product[], scale = 1, by = 0): this {
    const { constant, slope } = IN_BASIS[this.basis];
    const { qubits } = this;
    for (let k = 0; k < products.length; k++) {
      const { factors } = products[k];
      const coefficient = scale * products[k].coefficient;
      this.constant += factors.length === 0 ? coefficient : coefficient * constant[factors[0] & 3];
      if (factors.length === 0) continue;
      const qubit = by + (factors[0] >> 2);
      this.ascends &&= coefficient !== 0 && (qubits.length === 0 || qubits[qubits.length - 1] < qubit);
      qubits.push(qubit);
      this.coefficients.push(coefficient * slope[factors[0] & 3]);
    }
    return this;
  }

  /** The same for a form of this basis. */
  addForm({ constant, qubits: own, coefficients }: Affine, scale: number, by: number): void {
    const { qubits } = this;
    this.constant += scale * constant;
    if (own.length > 0)
      this.ascends &&= scale !== 0 && (qubits.length === 0 || qubits[qubits.length - 1] < by + own[0]);
    for (let k = 0; k < own.length; k++) {
      qubits.push(by + own[k]);
      this.coefficients.push(scale * coefficients[k]);
    }
  }

  result(): Affine {
    const { constant, qubits, coefficients } = this;
    if (this.ascends) return { constant, qubits: new Int32Array(qubits), coefficients: new Float64Array(coefficients) };
    const byQubit = new Map<number, number>();
    for (let k = 0; k < qubits.length; k++) byQubit.set(qubits[k], (byQubit.get(qubits[k]) ?? 0) + coefficients[k]);
    const merged = Int32Array.from(byQubit.keys())
      .filter((qubit) => byQubit.get(qubit) !== 0)
      .sort();
    return { constant, qubits: merged, coefficients: Float64Array.from(merged, (qubit) => byQubit.get(qubit) ?? 0) };
  }
}

export const toAffine = (products: readonly Product[], basis: Basis): Affine =>
  new AffineSum(basis).add(products).result();

/** Bounds over all states, product by product. */
export function productBounds(products: readonly Product[]): readonly [number, number] {
  let [low, high] = [0, 0];
  for (let t = 0; t < products.length; t++) {
    const { coefficient, factors } = products[t];
    let other = factors.length === 0 ? coefficient : 0;
    for (let k = 0; k < factors.length; k++) if ((factors[k] & 3) === SPIN) other = -coefficient;
    low += Math.min(coefficient, other);
    high += Math.max(coefficient, other);
  }
  return [low, high];
}
