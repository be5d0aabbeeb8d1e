import { grownDoubles, grownInts } from './arrays.js';
import { Couplings } from './couplings.js';
import { addBlocks, cancels, emptyBlock, trimmed } from './merge.js';
import { PairSum } from './pair-sum.js';
import { type Copies, countPairs, type PairSource, type Pattern, type Square, sourceOf } from './pair-tables.js';
import { IN_BASIS } from './product.js';
import { sortBlock } from './sort.js';
import type { Basis, Block, Polynomial } from './terms.js';

/** Appended indices are merged once there are this many, and as many as before, so that repeats do not pile up. */
const MERGE_AT = 1 << 23;
const MOST_PILED = 1 << 26;
/** A square of this many qubits is kept whole until the end. */
export const LONG_SQUARE = 32;
/** Squares and patterns stay unexpanded where they stand for this many couplings. */
const MANY_PAIRS = 1 << 14;

/** Terms of one order above 2, as they arrive. */
class Pile {
  qubits: Int32Array;
  private coefficients: Float64Array = new Float64Array(16);
  private count = 0;
  private merged: Block;

  constructor(readonly order: number) {
    this.qubits = new Int32Array(this.coefficients.length * order);
    this.merged = emptyBlock(order);
  }

  /** Appends a term, and gives the place for its qubits. */
  open(coefficient: number, size: number): number {
    if (this.count === this.coefficients.length) this.makeRoom(size);
    this.coefficients[this.count] = coefficient;
    return this.order * this.count++;
  }

  private makeRoom(size: number): void {
    if (this.qubits.length >= Math.min(MOST_PILED, Math.max(MERGE_AT, this.merged.qubits.length))) this.finish(size);
    else {
      this.coefficients = grownDoubles(this.coefficients, 0);
      this.qubits = grownInts(this.qubits, 0);
    }
  }

  addBlock(block: Block): void {
    this.merged = addBlocks(this.merged, block);
  }

  finish(size: number): Block {
    this.addBlock(sortBlock(trimmed(this.order, this.qubits, this.coefficients, this.count), size));
    this.count = 0;
    return this.merged;
  }
}

/** constant + Σ coefficients[k] × qubits[k], with distinct qubits in rising order. */
export interface Affine {
  readonly constant: number;
  readonly qubits: Int32Array;
  readonly coefficients: Float64Array;
}

/** Collects terms in typed arrays, in any order and with repeats, and gives their sum. */
export class TermBuilder {
  offset = 0;
  /** By qubit: its coefficient, and then the sizes of its parts. */
  private linear: Float64Array;
  private readonly constants: Float64Array;
  private readonly slopes: Float64Array;
  private readonly pairs: Couplings;
  private squares: Square[] = [];
  private readonly copied = new Map<Pattern, Copies>();
  private readonly sources: PairSource[] = [];
  private readonly inherited: Copies[] = [];
  private base: PairSum | undefined;
  private readonly higher: Pile[] = [];

  constructor(
    readonly basis: Basis,
    public size: number,
    expectedPairs = 0,
  ) {
    this.constants = IN_BASIS[basis].constant;
    this.slopes = IN_BASIS[basis].slope;
    this.linear = new Float64Array(2 * size);
    this.pairs = new Couplings(size, expectedPairs);
  }

  /** Adds `count` qubits, and gives the first. */
  allocate(count: number): number {
    this.size += count;
    this.pairs.resize(this.size);
    if (2 * this.size > this.linear.length) this.linear = grownDoubles(this.linear, 2 * this.size);
    return this.size - count;
  }

  addLinear(coefficient: number, qubit: number): void {
    this.linear[2 * qubit] += coefficient;
    this.linear[2 * qubit + 1] += Math.abs(coefficient);
  }

  /** By qubit, in pairs: a coefficient, and the sizes of its parts. */
  addLinearSums(sums: Float64Array): void {
    const { linear } = this;
    for (let k = 0; k < sums.length; k++) linear[k] += sums[k];
  }

  /** The qubits may come in either order, or be the same: x² = x and s² = 1. */
  addPair(coefficient: number, a: number, b: number): void {
    if (a < b) this.pairs.add(coefficient, a, b);
    else if (a > b) this.pairs.add(coefficient, b, a);
    else if (this.basis === 'binary') this.addLinear(coefficient, a);
    else this.offset += coefficient;
  }

  addFactor(coefficient: number, a: number): void {
    if (this.constants[a & 3] !== 0) this.offset += coefficient * this.constants[a & 3];
    this.addLinear(coefficient * this.slopes[a & 3], a >> 2);
  }

  /** `multiplyOut`, for two factors on different qubits. */
  addFactorPair(coefficient: number, a: number, b: number): void {
    const { constants, slopes } = this;
    if (constants[a & 3] !== 0) this.addFactor(coefficient * constants[a & 3], b);
    const scale = coefficient * slopes[a & 3];
    if (constants[b & 3] !== 0) this.addLinear(scale * constants[b & 3], a >> 2);
    this.addPair(scale * slopes[b & 3], a >> 2, b >> 2);
  }

  /** The first `order` of `qubits` must ascend. */
  addTerm(coefficient: number, qubits: ArrayLike<number>, order: number): void {
    if (order === 0) this.offset += coefficient;
    else if (order === 1) this.addLinear(coefficient, qubits[0]);
    else if (order === 2) this.addPair(coefficient, qubits[0], qubits[1]);
    else {
      const pile = this.pile(order);
      const at = pile.open(coefficient, this.size);
      for (let k = 0; k < order; k++) pile.qubits[at + k] = qubits[k];
    }
  }

  /** scale × (form)² */
  addSquare(scale: number, { constant, qubits, coefficients }: Affine): void {
    this.offset += scale * constant * constant;
    const count = qubits.length;
    if (count >= LONG_SQUARE) this.squares.push({ scale, qubits, coefficients });
    for (let s = 0; s < count; s++) {
      const qubit = qubits[s];
      const twice = 2 * scale * coefficients[s];
      this.addLinear(twice * constant, qubit);
      this.addPair(scale * coefficients[s] * coefficients[s], qubit, qubit);
      if (count < LONG_SQUARE)
        for (let t = s + 1; t < count; t++) this.pairs.add(twice * coefficients[t], qubit, qubits[t]);
    }
  }

  /** scale × the pattern, on the words that start at `first` and at the later `second`. */
  addPattern(scale: number, pattern: Pattern, first: number, second: number): void {
    let copies = this.copied.get(pattern);
    if (!copies) {
      copies = { pattern, firsts: [], scales: [] };
      this.copied.set(pattern, copies);
    }
    copies.firsts.push(first, second);
    copies.scales.push(scale);
  }

  addPairs(source: PairSource): void {
    this.sources.push(source);
  }

  /** For a polynomial in the same basis, over no more qubits. */
  addPolynomial({ offset, terms }: Polynomial): void {
    this.offset += offset;
    for (const block of terms) {
      const { order } = block;
      if (block instanceof PairSum) this.addParts(block);
      else if (order > 1) (order === 2 ? this.pairs : this.pile(order)).addBlock(block);
      else for (let t = 0; t < block.qubits.length; t++) this.addLinear(block.coefficients[t], block.qubits[t]);
    }
  }

  /** The builder is spent afterwards. A sum that `isPartial`, or above `maxOrder`, will be added to, so its couplings may all cancel unseen. */
  finish(maxOrder = Infinity, isPartial = false): Polynomial {
    const blocks = [this.linearBlock(), this.pairBlock()];
    for (const pile of Object.values(this.higher)) blocks.push(pile.finish(this.size));
    const mayCancel = isPartial || blocks.some((block) => block.order > maxOrder && block.coefficients.length > 0);
    const terms = blocks.filter((block) =>
      block instanceof PairSum ? mayCancel || !block.isEmpty : block.coefficients.length > 0,
    );
    return { basis: this.basis, size: this.size, offset: this.offset + 0, terms };
  }

  private addParts(sum: PairSum): void {
    const { loose, copied, squares } = sum.parts;
    this.base ??= sum;
    for (const source of loose) this.sources.push(source);
    for (const copies of copied) this.inherited.push(copies);
    this.squares = squares.concat(this.squares);
  }

  private pairBlock(): Block {
    const { size, squares } = this;
    const copied = [...this.inherited, ...this.copied.values()];
    if (squares.length + copied.length + this.sources.length === 0) return this.pairs.merge();
    const parts = { size, loose: [...this.pairs.unmerged().map(sourceOf), ...this.sources], copied, squares };
    const sum = new PairSum(parts, undefined, this.base);
    const count = countPairs(parts);
    // Where most of them merge, the sum is small, and each pass over its parts is long.
    return count < MANY_PAIRS || count > 2 * size * size ? sum.expanded() : sum;
  }

  /** The terms of an order above 2. */
  pile(order: number): Pile {
    this.higher[order] ??= new Pile(order);
    return this.higher[order];
  }

  private linearBlock(): Block {
    const qubits = new Int32Array(this.size);
    let count = 0;
    for (let qubit = 0; qubit < this.size; qubit++) {
      if (cancels(this.linear[2 * qubit], this.linear[2 * qubit + 1])) continue;
      qubits[count] = qubit;
      this.linear[count++] = this.linear[2 * qubit];
    }
    return trimmed(1, qubits, this.linear, count);
  }
}
