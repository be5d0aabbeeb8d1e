import type { Heap } from '../../kernels/heap.js';
import type { Pattern } from '../../language/ast.js';
import type { Dense } from '../../language/dense.js';
import type { Family } from '../../language/model.js';
import type { Symbolic } from '../workspace.js';
import { pool } from './pool.js';

/** values[t] / denominator, in whole numbers that doubles hold exactly. No value is larger in size than `bound`. */
export interface Exact {
  readonly kind: 'exact';
  readonly values: Float64Array;
  readonly denominator: number;
  readonly bound: number;
}

/** values[t], which is off by errors[t] at most. */
export interface Rounded {
  readonly kind: 'rounded';
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** Whether no exact value can be negative, whatever the errors. */
  readonly isSize: boolean;
}

/** The parts of a table or a family that `axis` indices pick, where `places` counts such parts. */
export interface Slices {
  readonly kind: 'slices';
  readonly array: Dense | Family;
  readonly axis: number;
  readonly places: Int32Array;
}

/** A value for each turn of a batch. `symbolic` tells whether a variable may be in one. */
export type Column =
  | Exact
  | Rounded
  | Slices
  | { readonly kind: 'same'; readonly value: Symbolic; readonly symbolic: boolean }
  | { readonly kind: 'items'; readonly items: readonly Symbolic[]; readonly symbolic: boolean }
  | { readonly kind: 'tuples'; readonly parts: readonly Column[] }
  | { readonly kind: 'variables'; readonly family: Family; readonly variables: Int32Array };

export const same = (value: Symbolic, symbolic = false): Column => ({ kind: 'same', value, symbolic });

export const isFamily = (array: Dense | Family): array is Family => 'first' in array;

export function holdsVariables(column: Column): boolean {
  if (column.kind === 'slices') return isFamily(column.array);
  if (column.kind === 'tuples') return column.parts.some(holdsVariables);
  return column.kind === 'variables' || ('symbolic' in column && column.symbolic);
}

/** Turns of a loop, with the values of the names in scope. */
export class Batch {
  private readonly columns = new Map<number, Column>();
  private readonly takenReals: Float64Array[] = [];
  private readonly takenInts: Int32Array[] = [];

  constructor(
    readonly size: number,
    readonly parent?: Batch,
    /** By turn: the parent's turn that it lies in. Undefined when the turns are the parent's own. */
    readonly turns?: Int32Array,
    /** The names that it binds, for messages. */
    readonly pattern?: Pattern,
  ) {}

  /** They take an array of this batch by its `byteOffset`. */
  get kernels(): Heap['kernels'] {
    return pool().kernelsFor(this.size);
  }

  /** An array that lasts as long as the batch. Its content is left over from its last use. */
  reals(): Float64Array {
    const array = pool().reals();
    this.takenReals.push(array);
    return array;
  }

  ints(): Int32Array {
    const array = pool().ints();
    this.takenInts.push(array);
    return array;
  }

  /** Runs `step` on a batch within this one. */
  within<T>(size: number, turns: Int32Array | undefined, pattern: Pattern | undefined, step: (inner: Batch) => T): T {
    const inner = new Batch(size, this, turns, pattern);
    try {
      return step(inner);
    } finally {
      pool().freeReals.push(...inner.takenReals);
      pool().freeInts.push(...inner.takenInts);
    }
  }

  /** Runs `step` on the turns at which `truths` is not zero, or with `wanted` false at which it is, if there are any. */
  where(truths: Float64Array, wanted: boolean, step: (inner: Batch, turns: Int32Array) => void): void {
    const turns = this.ints();
    const size = this.kernels.selectTurns(truths.byteOffset, Number(!wanted), turns.byteOffset, this.size);
    if (size > 0) this.within(size, size < this.size ? turns : undefined, undefined, (inner) => step(inner, turns));
  }

  /** Sorts the turns into classes with an equal node and token. Gives each turn's class, and each class's first turn. */
  classify(nodes: Int32Array, tokens: Float64Array): { classes: Int32Array; firsts: Int32Array } {
    const [classes, firsts] = [this.ints(), this.ints()];
    const count = this.kernels.classify(
      nodes.byteOffset,
      tokens.byteOffset,
      pool().classTable,
      classes.byteOffset,
      firsts.byteOffset,
      this.size,
    );
    return { classes, firsts: firsts.subarray(0, count) };
  }

  /** Writes, for each turn, what `valueAt` gives for the first turn with the same node and token. */
  mapClasses(nodes: Int32Array, tokens: Float64Array, into: Int32Array, valueAt: (turn: number) => number): void {
    this.within(this.size, undefined, undefined, (own) => {
      const { classes, firsts } = own.classify(nodes, tokens);
      for (let k = 0; k < firsts.length; k++) firsts[k] = valueAt(firsts[k]);
      own.kernels.gatherInts(firsts.byteOffset, classes.byteOffset, into.byteOffset, this.size);
    });
  }

  /** Hands the arrays that this batch has taken to its parent, for columns that must outlast it. */
  handUp(): void {
    this.parent?.takenReals.push(...this.takenReals.splice(0));
    this.parent?.takenInts.push(...this.takenInts.splice(0));
  }

  bind(slot: number, column: Column): void {
    this.columns.set(slot, column);
  }

  column(slot: number): Column {
    let column = this.columns.get(slot);
    if (!column) {
      if (!this.parent) throw new Error('a name is read outside its loop');
      column = this.gather(this.parent.column(slot));
      this.columns.set(slot, column);
    }
    return column;
  }

  /** A column of the parent, for the turns of this batch. */
  gather(column: Column): Column {
    const { turns, size } = this;
    if (!turns) return column;
    const reals = (from: Float64Array): Float64Array => {
      const into = this.reals();
      this.kernels.gatherReals(from.byteOffset, turns.byteOffset, into.byteOffset, size);
      return into;
    };
    const ints = (from: Int32Array): Int32Array => {
      if (from === pool().zeroInts) return from;
      const into = this.ints();
      this.kernels.gatherInts(from.byteOffset, turns.byteOffset, into.byteOffset, size);
      return into;
    };
    switch (column.kind) {
      case 'same':
        return column;
      case 'exact':
        return { ...column, values: reals(column.values) };
      case 'rounded':
        return { ...column, values: reals(column.values), errors: reals(column.errors) };
      case 'slices':
        return { ...column, places: ints(column.places) };
      case 'variables':
        return { ...column, variables: ints(column.variables) };
      case 'tuples':
        return { kind: 'tuples', parts: column.parts.map((part) => this.gather(part)) };
      case 'items': {
        const items = new Array<Symbolic>(size);
        for (let t = 0; t < size; t++) items[t] = column.items[turns[t]];
        return { ...column, items };
      }
    }
  }
}
