import { grownDoubles, grownInts } from './arrays.js';
import { addBlocks, emptyBlock, trimmed } from './merge.js';
import { PairSum } from './pair-sum.js';
import { sourceOf } from './pair-tables.js';
import type { Block } from './terms.js';

/** Loose pairs are merged once there are this many, and half as many as before, so that repeats do not pile up. */
const MERGE_AT = 1 << 23;

const rowStart = (row: number, side: number): number => row * side - (row * (row + 1)) / 2;

function blockOf(triangle: Float64Array, side: number): Block {
  const qubits = new Int32Array(2 * triangle.length);
  const readRow = (row: number, before: number): number => {
    let count = before;
    for (let column = row + 1, start = rowStart(row, side); column < side; column++) {
      if (triangle[start + column] === 0) continue;
      qubits[2 * count] = row;
      qubits[2 * count + 1] = column;
      triangle[count++] = triangle[start + column];
    }
    return count;
  };
  let count = 0;
  for (let row = 0; row < side; row++) count = readRow(row, count);
  return trimmed(2, qubits, triangle, count);
}

/** Collects the terms of order 2 that come one by one. */
export class Couplings {
  private merged = emptyBlock(2);
  /** Where most pairs are expected, the upper triangle over the first `side` qubits holds them in place. */
  private readonly side: number;
  private triangle: Float64Array | undefined;
  /** Otherwise they are listed as they come. */
  private qubits: Int32Array;
  private coefficients: Float64Array;
  private count = 0;

  constructor(
    private size: number,
    expected: number,
    private readonly mergeAt = MERGE_AT,
  ) {
    this.side = size > 256 && expected > (size * size) / 5 ? size : 0;
    this.coefficients = new Float64Array(16 + (this.side > 0 ? 0 : Math.ceil(Math.min(expected, mergeAt))));
    this.qubits = new Int32Array(2 * this.coefficients.length);
  }

  resize(size: number): void {
    this.size = size;
  }

  /** For low < high. */
  add(coefficient: number, low: number, high: number): void {
    if (high < this.side) {
      // Filled, because a fresh page that is read before it is written faults twice.
      this.triangle ??= new Float64Array((this.side * (this.side + 1)) / 2).fill(0);
      this.triangle[rowStart(low, this.side) + high] += coefficient;
      return;
    }
    if (this.count === this.coefficients.length) this.makeRoom();
    this.qubits[2 * this.count] = low;
    this.qubits[2 * this.count + 1] = high;
    this.coefficients[this.count++] = coefficient;
  }

  addBlock(block: Block): void {
    this.merged = addBlocks(this.merged, block);
  }

  /** The sum of all that was added. */
  merge(): Block {
    this.mergeTriangle();
    this.mergeListed();
    return this.merged;
  }

  /** The same as two lists, the second in any order and with repeats. */
  unmerged(): Pick<Block, 'qubits' | 'coefficients'>[] {
    this.mergeTriangle();
    return [this.merged, trimmed(2, this.qubits, this.coefficients, this.count)];
  }

  private mergeTriangle(): void {
    if (this.triangle) this.addBlock(blockOf(this.triangle, this.side));
    this.triangle = undefined;
  }

  private mergeListed(): void {
    if (this.count === 0) return;
    const loose = trimmed(2, this.qubits, this.coefficients, this.count);
    this.addBlock(new PairSum({ size: this.size, loose: [sourceOf(loose)], copied: [], squares: [] }).expanded(loose));
    [this.qubits, this.coefficients, this.count] = [new Int32Array(32), new Float64Array(16), 0];
  }

  private makeRoom(): void {
    if (this.count >= Math.max(this.mergeAt, this.merged.coefficients.length / 2)) this.mergeListed();
    else {
      this.coefficients = grownDoubles(this.coefficients, 0);
      this.qubits = grownInts(this.qubits, 0);
    }
  }
}
