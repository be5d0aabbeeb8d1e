import type { Heap } from '../kernels/heap.js';
import { Pairs } from '../kernels/pair-index.js';
import { grownDoubles, grownInts } from './arrays.js';
import { trimmed } from './merge.js';
import { countPairs, extendedTables, type PairParts, PIECE, tablesOf } from './pair-tables.js';
import { addSquareProfile } from './square-profile.js';
import type { Block, Survey } from './terms.js';

/** From this many couplings and qubits on, the kernels run as WebAssembly. */
const WORTH_COMPILING = 2000;
/** Room for more terms than this is made as they come. */
const MOST_RESERVED = 1 << 26;
/** V8 optimises a kernel between its calls, so each call does only this many rows. */
const ROWS_AT_ONCE = 16;

/**
 * Couplings that are still a sum of squares, copied and loose terms. Counting and printing go through them piece by
 * piece. Their arrays, which can be thousands of times as large, are made only for a pass that asks for them.
 */
export class PairSum implements Block {
  readonly order = 2;
  private tables: Heap | undefined;
  /** The tables of the last profile, which a sum that builds on this one takes over. */
  private profiled: Heap | undefined;
  private whole: Block | undefined;
  private surveyed: Survey | undefined;

  constructor(
    readonly parts: PairParts,
    private readonly compiled = countPairs(parts) + parts.size >= WORTH_COMPILING,
    /** A sum whose parts are all among these. */
    private readonly base?: PairSum,
  ) {}

  get qubits(): Int32Array {
    return this.expanded().qubits;
  }

  get coefficients(): Float64Array {
    return this.expanded().coefficients;
  }

  get isEmpty(): boolean {
    const { kernels, header } = this.heap();
    kernels.mergeRows(0, 1, 0);
    return header[Pairs.Count] === 0;
  }

  survey(): Survey {
    if (this.surveyed) return this.surveyed;
    const heap = this.heap();
    let [count, mass] = [0, 0];
    for (let row = 0; row < this.parts.size; count += heap.header[Pairs.Count]) {
      row = heap.kernels.mergeRows(row, PIECE, 0);
      mass += heap.kernels.mergedMass();
    }
    this.surveyed = { count, mass };
    return this.surveyed;
  }

  *pieces(): Generator<Block, void> {
    if (this.whole) return yield this.whole;
    // A writer's caller runs between the pieces, and may read these couplings too.
    const heap = this.ownHeap();
    for (let row = 0; row < this.parts.size; ) {
      row = heap.kernels.mergeRows(row, PIECE, 1);
      const count = heap.header[Pairs.Count];
      yield {
        order: 2,
        qubits: heap.ints(Pairs.Qubits, 2 * count),
        coefficients: heap.reals(Pairs.Coefficients, count),
      };
    }
  }

  /** `room` is overwritten. It may be the loose terms themselves, which are indexed before the first piece comes. */
  expanded(room?: Block): Block {
    if (this.whole) return this.whole;
    const most =
      this.surveyed?.count ?? Math.min(countPairs(this.parts), Math.ceil(this.parts.size ** 2 / 2), MOST_RESERVED);
    let qubits = room?.qubits ?? new Int32Array(2 * most);
    let coefficients = room?.coefficients ?? new Float64Array(most);
    let count = 0;
    for (const piece of this.pieces()) {
      const end = count + piece.coefficients.length;
      if (end > coefficients.length)
        [qubits, coefficients] = [grownInts(qubits, 2 * end), grownDoubles(coefficients, end)];
      qubits.set(piece.qubits, 2 * count);
      coefficients.set(piece.coefficients, count);
      count = end;
    }
    this.whole = trimmed(2, qubits, coefficients, count);
    return this.whole;
  }

  /**
   * Three numbers for each qubit: the sum of its couplings; the size of the negative ones; and the least, over the
   * groupings, of what it can meet when each group but its own offers one. A grouping gives each qubit's group.
   * Each square is taken apart from the other couplings, so the last two are upper bounds.
   */
  profile(groupings: readonly Int32Array[]): Float64Array {
    const { size, squares } = this.parts;
    const heap = tablesOf({ ...this.parts, squares: [] }, this.compiled, [0, 1]);
    for (const [k, groupOf] of groupings.entries()) heap.ints(Pairs.Groups, (k + 1) * size).set(groupOf, k * size);
    for (let row = 0; row < size; row += ROWS_AT_ONCE) {
      heap.kernels.profileRows(row, Math.min(size, row + ROWS_AT_ONCE), groupings.length);
    }
    const rises = heap.reals(Pairs.Rises, 3 * size).slice();
    this.profiled = heap;
    const room = new Float64Array(squares.length > 0 ? 2 * size : 0);
    for (const square of squares) addSquareProfile(rises, square, groupings, room);
    return rises;
  }

  /** Tables that no later call gets. */
  private ownHeap(): Heap {
    const heap = this.heap();
    this.tables = undefined;
    return heap;
  }

  private heap(): Heap {
    const { parts, compiled, base } = this;
    if (base?.profiled) {
      this.tables ??= extendedTables(parts, base.parts, base.profiled, compiled);
      if (!this.tables) base.profiled.release();
      base.profiled = undefined;
    }
    this.tables ??= tablesOf(parts, compiled);
    return this.tables;
  }
}
