import { Heap } from '../kernels/heap.js';
import { ENTRY_BYTES, Pairs } from '../kernels/pair-index.js';
import { sumOf } from './arrays.js';
import type { Block } from './terms.js';

/** The pairs of scale × (Σ coefficients[k] × qubits[k])², for qubits in rising order. */
export interface Square {
  readonly scale: number;
  readonly qubits: Int32Array;
  readonly coefficients: Float64Array;
}

/** Couplings between two words. Coupling t joins bit `places[2t]` of the earlier word to `places[2t + 1]` of the later. */
export interface Pattern {
  readonly widths: readonly [earlier: number, later: number];
  readonly places: Int32Array;
  readonly coefficients: Float64Array;
}

/** Copy k is `scales[k]` times a pattern, on the words that start at the qubits `firsts[2k]` and `firsts[2k + 1]`. */
export interface Copies {
  readonly pattern: Pattern;
  readonly firsts: number[];
  readonly scales: number[];
}

/** Couplings that are listed whenever they are asked for, and so take no memory in between. */
export interface PairSource {
  readonly count: number;
  /** Calls `visit` with some at a time: ascending pairs of qubits, and their coefficients. The arrays hold during the call. */
  list(visit: (qubits: Int32Array, coefficients: Float64Array) => void): void;
}

export const sourceOf = ({ qubits, coefficients }: Pick<Block, 'qubits' | 'coefficients'>): PairSource => ({
  count: coefficients.length,
  list: (visit) => visit(qubits, coefficients),
});

/** Couplings over `size` qubits, in three forms that add up. Two words are the same, or share no qubit. */
export interface PairParts {
  readonly size: number;
  readonly loose: readonly PairSource[];
  readonly copied: readonly Copies[];
  readonly squares: readonly Square[];
}

/** A piece of about this many terms stays in the processor's cache. */
export const PIECE = 2048;
/** Entries go into their index this many at a time, so that the heap holds no second copy. */
const BATCH = 8192;
const MOST_GROUPINGS = 2;
/** The places of a triangle of more qubits than this do not fit the kernels' integers. */
const MOST_DENSE = 1 << 14;

const countOf = (sources: readonly PairSource[]): number => sumOf(sources.map(({ count }) => count));

/** Before any of them merge. */
export const countPairs = ({ loose, copied, squares }: PairParts): number =>
  countOf(loose) +
  sumOf(copied.map(({ pattern, scales }) => pattern.coefficients.length * scales.length)) +
  sumOf(squares.map(({ qubits: { length } }) => (length * (length - 1)) / 2));

/** A triangle takes 8 bytes for each pair of qubits, and an index 12 for each coupling that is listed. */
const isDense = ({ size, loose }: PairParts): boolean => size <= MOST_DENSE && 3 * countOf(loose) > size * size;

const indexed = (parts: PairParts): readonly PairSource[] => (isDense(parts) ? [] : parts.loose);

const countEntries = (parts: PairParts): number =>
  countOf(indexed(parts)) + sumOf(parts.copied.map(({ pattern }) => pattern.coefficients.length));

function forEachBatch(heap: Heap, sources: readonly PairSource[], visit: (count: number) => void): void {
  const room = heap.header[Pairs.Batch];
  const [ends, values] = [heap.ints(Pairs.Ends, 2 * room), heap.reals(Pairs.Values, room)];
  for (const source of sources) {
    source.list((qubits, coefficients) => {
      for (let from = 0; from < coefficients.length; from += room) {
        const count = Math.min(room, coefficients.length - from);
        ends.set(qubits.subarray(2 * from, 2 * (from + count)));
        values.set(coefficients.subarray(from, from + count));
        visit(count);
      }
    });
  }
}

type Arrays = [field: number, bytes: number][];

/** `later` is the count of entries on side 1, if there is such a side. The arrays before its index depend on `listed` alone. */
function allocate(
  listed: PairParts,
  squares: readonly Square[],
  later: number | undefined,
  compiled: boolean,
  earlier?: Heap,
): Heap {
  const { size, copied } = listed;
  const batch = Math.min(BATCH, 1 + Math.max(countPairs(listed), later ?? 0));
  const dense = Number(isDense(listed));
  const rows = size + sumOf(copied.flatMap(({ pattern }) => pattern.widths));
  const copies = sumOf(copied.map(({ scales }) => scales.length));
  const members = sumOf(squares.map(({ qubits }) => qubits.length));
  const words = (size >> 5) + 2;
  const indexOf = (side: number, entries: number): Arrays => [
    [Pairs.EntryIndex + side, 4 * (rows + 2) + ENTRY_BYTES * entries],
    [Pairs.CopyIndex + side, 4 * (size + 3 + copies)],
    [Pairs.Shifts + side, 16 * copies],
    [Pairs.WordOf + side, 4 * size],
  ];
  const arrays: Arrays = [
    [Pairs.Triangle, dense * 4 * size * (size - 1)],
    [Pairs.Firsts, 8 * copies],
    [Pairs.Scales, 8 * copies],
    [Pairs.PatternOf, 4 * copies],
    [Pairs.Patterns, 16 * copied.length],
    ...indexOf(0, countEntries(listed)),
    ...(later === undefined ? [] : indexOf(1, later)),
    [Pairs.Ends, 8 * batch],
    [Pairs.Values, 8 * batch],
    [Pairs.MemberQubits, 4 * members],
    [Pairs.MemberValues, 8 * members],
    [Pairs.SquareOf, 4 * members],
    [Pairs.SquareStarts, 4 * (squares.length + 1)],
    [Pairs.SquareScales, 8 * squares.length],
    [Pairs.MemberIndex, 4 * (size + 3 + members)],
    [Pairs.Slots, 4 * size],
    [Pairs.Partners, 4 * size],
    [Pairs.Marks, 4 * words],
    [Pairs.Marked, 4 * words],
    [Pairs.Qubits, 8 * (PIECE + size)],
    [Pairs.Coefficients, 8 * (PIECE + size)],
    [Pairs.Masses, 8 * (PIECE + size)],
    [Pairs.Groups, 4 * MOST_GROUPINGS * size],
    [Pairs.Largest, 8 * size],
    [Pairs.Visits, 4 * size],
    [Pairs.Rises, 24 * size],
  ];
  const heap = new Heap(Pairs.End, arrays, compiled, earlier && [earlier, Pairs.EntryIndex + 1]);
  heap.header.set([size, rows, copies, members, batch, dense], Pairs.Size);
  return heap;
}

function enterCopies(heap: Heap, { size, copied }: PairParts): void {
  const copies = heap.header[Pairs.Copies];
  let [row, copy] = [size, 0];
  copied.forEach(({ pattern: { widths }, firsts, scales }, pattern) => {
    heap.ints(Pairs.Patterns, 4 * copied.length).set([row, row + widths[0], ...widths], 4 * pattern);
    heap.ints(Pairs.Firsts, 2 * copies).set(firsts, 2 * copy);
    heap.reals(Pairs.Scales, copies).set(scales, copy);
    heap.ints(Pairs.PatternOf, copies).fill(pattern, copy, copy + scales.length);
    [row, copy] = [row + widths[0] + widths[1], copy + scales.length];
  });
}

function indexSides(heap: Heap, sources: readonly PairSource[], sides: readonly number[]): void {
  forEachBatch(heap, sources, (count) => {
    for (const side of sides) heap.kernels.countEntries(side, count);
  });
  for (const side of sides) heap.kernels.indexSide(side);
  forEachBatch(heap, sources, (count) => {
    for (const side of sides) heap.kernels.placeEntries(side, count);
  });
}

/** The entries of the patterns, between their own rows. */
function patternEntries(heap: Heap, { copied }: PairParts): PairSource[] {
  const firstRows = heap.ints(Pairs.Patterns, 4 * copied.length);
  return copied.map(({ pattern: { places, coefficients } }, k) =>
    sourceOf({ qubits: places.map((place, at) => firstRows[4 * k + (at & 1)] + place), coefficients }),
  );
}

function enterSquares(heap: Heap, squares: readonly Square[]): void {
  const members = heap.header[Pairs.Members];
  const [qubits, values] = [heap.ints(Pairs.MemberQubits, members), heap.reals(Pairs.MemberValues, members)];
  const [squareOf, starts] = [heap.ints(Pairs.SquareOf, members), heap.ints(Pairs.SquareStarts, squares.length + 1)];
  const scales = heap.reals(Pairs.SquareScales, squares.length);
  squares.forEach((square, k) => {
    starts[k + 1] = starts[k] + square.qubits.length;
    qubits.set(square.qubits, starts[k]);
    values.set(square.coefficients, starts[k]);
    squareOf.fill(k, starts[k], starts[k + 1]);
    scales[k] = square.scale;
  });
  heap.kernels.indexMembers();
}

/** The parts as the kernels want them. Side 0 indexes the couplings to later qubits, and side 1 those to earlier ones. */
export function tablesOf(parts: PairParts, compiled: boolean, sides: readonly number[] = [0]): Heap {
  const heap = allocate(parts, parts.squares, sides.includes(1) ? countEntries(parts) : undefined, compiled);
  enterCopies(heap, parts);
  enterSquares(heap, parts.squares);
  if (isDense(parts)) forEachBatch(heap, parts.loose, (count) => heap.kernels.addToTriangle(count));
  indexSides(heap, [...indexed(parts), ...patternEntries(heap, parts)], sides);
  return heap;
}

/**
 * The tables of `parts`, made from those of `base` with both sides, which are spent. Side 0 stays as it is. Undefined unless
 * the parts are those of the base with more loose couplings and squares.
 */
export function extendedTables(parts: PairParts, base: PairParts, tables: Heap, compiled: boolean): Heap | undefined {
  if (parts.size !== base.size || parts.copied.length !== base.copied.length) return undefined;
  const added = parts.loose.filter((source) => source.count > 0 && !base.loose.includes(source));
  const needsDoubles = tables.header[Pairs.NeedsDoubles];
  const heap = allocate(base, parts.squares, countOf(added), compiled, tables);
  heap.header[Pairs.NeedsDoubles] = needsDoubles;
  enterSquares(heap, parts.squares);
  heap.header[Pairs.HasAdded] = Number(added.length > 0);
  if (added.length > 0) indexSides(heap, added, [1]);
  return heap;
}
