import { CLASS_PLACES } from '../../kernels/classes.js';
import { Heap } from '../../kernels/heap.js';
import { Fault } from '../../language/fault.js';

/** The most turns of a batch. A few dozen columns of this length stay in the processor's cache. */
export const CHUNK = CLASS_PLACES / 2;
/** The most variables that the turns of one batch may have in all. */
export const MOST_VARIABLES = 1 << 21;

const ARRAYS = 1024;
/** What one operation and the loops around it may still take when the pool is low. */
const RESERVE = 512;
/** The first pool has this share of the room. V8 answers a large allocation with a full garbage collection, even if it stays untouched. */
const FIRST_SHARE = 1 / 16;
/** From this many turns on, a batch repays the start of WebAssembly. */
const WORTH_COMPILING = 512;
/** A list of starts has one item more than there are turns. */
const LENGTH = CHUNK + 2;

const [REALS, INTS, ZEROS, VARIABLES, PICKED, CLASSES, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/** Thrown where the first pool has no more room. */
class Outgrown {}

/** Arrays in the memory of the kernels, which batches take and give back, so that a long loop leaves no garbage. */
class Pool {
  private readonly heap: Heap;
  readonly freeReals: Float64Array[] = [];
  readonly freeInts: Int32Array[] = [];
  private madeReals = 0;
  private madeInts = 0;
  /** Never written. */
  readonly zeroInts: Int32Array;
  readonly zeroReals: Float64Array;
  /** Room for the variables of one batch, and for some of them. */
  readonly variables: Int32Array;
  readonly picked: Int32Array;
  /** The address of the table in which turns are classified. */
  readonly classTable: number;

  constructor(private readonly share: number) {
    const [items, variables] = [LENGTH * ARRAYS * share, MOST_VARIABLES * Math.min(1, 4 * share)];
    const arrays = [
      [REALS, 8 * items],
      [INTS, 4 * items],
      [ZEROS, 8 * LENGTH],
      [VARIABLES, 4 * variables],
      [PICKED, 4 * variables],
      [CLASSES, 4 * (CLASS_PLACES + CHUNK)],
    ] as const;
    const heap = new Heap(FIELDS, arrays, 'later');
    [this.heap, this.classTable] = [heap, heap.addressOf(CLASSES)];
    [this.zeroInts, this.zeroReals] = [heap.ints(ZEROS, LENGTH), heap.reals(ZEROS, LENGTH)];
    [this.variables, this.picked] = [heap.ints(VARIABLES, variables), heap.ints(PICKED, variables)];
  }

  kernelsFor(turns: number): Heap['kernels'] {
    if (turns >= WORTH_COMPILING) this.heap.compile();
    return this.heap.kernels;
  }

  /** Whether an expression has taken so many arrays that the rest of it must go turn by turn. */
  get isLow(): boolean {
    return Math.max(this.madeReals - this.freeReals.length, this.madeInts - this.freeInts.length) > ARRAYS - RESERVE;
  }

  /** For a count of at most `MOST_VARIABLES`. */
  expectVariables(count: number): void {
    if (count > this.variables.length) throw new Outgrown();
  }

  reals(): Float64Array {
    return this.freeReals.pop() ?? this.heap.reals(REALS, this.endOf(this.madeReals++)).subarray(-LENGTH);
  }

  ints(): Int32Array {
    return this.freeInts.pop() ?? this.heap.ints(INTS, this.endOf(this.madeInts++)).subarray(-LENGTH);
  }

  private endOf(array: number): number {
    if (array >= ARRAYS) throw new Fault('over-limit', 'these loops are nested too deeply');
    if (array >= ARRAYS * this.share) throw new Outgrown();
    return (array + 1) * LENGTH;
  }
}

let shared: Pool | undefined;

/** One pool serves all compiles, since every batch gives its arrays back. */
export function pool(): Pool {
  shared ??= new Pool(FIRST_SHARE);
  return shared;
}

/** Runs `step`, which must start afresh each time: once more with the whole pool, if it outgrows the first. */
export function withPool<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof Outgrown)) throw error;
    shared = new Pool(1);
    return step();
  }
}
