/** A qubit is a bit x, or a spin s = 2x - 1. */
export type Basis = 'binary' | 'spin';

/** The terms of one order. Term t is `coefficients[t]` times the qubits at `t * order` up to `(t + 1) * order`. */
export interface Block {
  readonly order: number;
  readonly qubits: Int32Array;
  readonly coefficients: Float64Array;
  /** A block that makes its arrays on demand has these, which do without them. A piece holds until the next. */
  pieces?(): Iterable<Block>;
  survey?(): Survey;
}

export interface Survey {
  readonly count: number;
  /** The sizes of the coefficients, added up. */
  readonly mass: number;
}

/** Blocks by rising order, none empty. Within one, terms are sorted, distinct and not zero, and indices ascend. */
export type Terms = readonly Block[];

export interface Polynomial {
  readonly basis: Basis;
  /** The number of qubits. Some may be in no term. */
  readonly size: number;
  readonly offset: number;
  readonly terms: Terms;
}

export const piecesOf = (block: Block): Iterable<Block> => block.pieces?.() ?? [block];

export const countOf = (block: Block): number => block.survey?.().count ?? block.coefficients.length;

export const countTerms = (terms: Terms): number => terms.reduce((sum, block) => sum + countOf(block), 0);

/** It counts no further than it must. */
export function hasMoreTerms(terms: Terms, most: number): boolean {
  let count = 0;
  for (const block of terms) {
    for (const { coefficients } of piecesOf(block)) {
      count += coefficients.length;
      if (count > most) return true;
    }
  }
  return false;
}

export const orderOf = (terms: Terms): number => terms.at(-1)?.order ?? 0;

export function surveyOf(block: Block): Survey {
  if (block.survey) return block.survey();
  const { coefficients } = block;
  let mass = 0;
  for (let t = 0; t < coefficients.length; t++) mass += Math.abs(coefficients[t]);
  return { count: coefficients.length, mass };
}

/** The sizes of all coefficients, added up. No energy is larger. */
export const massOf = ({ offset, terms }: Polynomial): number =>
  terms.reduce((mass, block) => mass + surveyOf(block).mass, Math.abs(offset));

/** The value at a state, given as one 0 or 1 a qubit. Summed with Neumaier's compensation: penalties cancel. */
export function energy({ basis, offset, terms }: Polynomial, bits: ArrayLike<number>): number {
  let sum = offset;
  let lost = 0;
  for (const { order, qubits, coefficients } of terms) {
    for (let t = 0, at = 0; t < coefficients.length; t++) {
      let zeros = order;
      for (let k = 0; k < order; k++) zeros -= bits[qubits[at++]];
      if (basis === 'binary' && zeros > 0) continue;
      const value = zeros & 1 ? -coefficients[t] : coefficients[t];
      const next = sum + value;
      lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
      sum = next;
    }
  }
  return sum + lost;
}
