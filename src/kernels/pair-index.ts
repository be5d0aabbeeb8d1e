// The tables of a sum of couplings, and their indexes by row.
//
// An entry joins two rows with a value. The first `Size` rows are qubits, and their entries are loose couplings. The
// later rows are the bits of patterns, which a copy lays on two words of qubits. A member is one qubit of a square.
// Where most pairs of qubits have a loose coupling, those are summed in the upper triangle of a matrix, and are no entries.
import { claim, countKeys, sumCounts } from './counting.js';
import { addressOf, type Int, int, real, setInt, setReal, setSingle } from './memory.js';
import { cancels } from './noise.js';

/** The first words of the memory: counts, and the addresses of arrays. Where there are two, one is for each side. */
export enum Pairs {
  Size,
  Rows,
  Copies,
  Members,
  Batch,
  /** 1 if there is a triangle. It holds a real for each pair of qubits, row by row. */
  IsDense,
  /** 1 if the entries of side 1 are further couplings to later qubits, which were added after side 0 was made. */
  HasAdded,
  /** For each side: 1 if the value of some entry needs a double. Otherwise the index holds them in single precision. */
  NeedsDoubles,
  Triangle = NeedsDoubles + 2,
  /** By entry of a batch: two rows, and a real. */
  Ends,
  Values,
  /** By copy: the first qubits of two words, a real, and a pattern. By pattern: two first rows, and two widths. */
  Firsts,
  Scales,
  PatternOf,
  Patterns,
  /** By member: a qubit, a real, and a square. By square: where its members start, and a real. */
  MemberQubits,
  MemberValues,
  SquareOf,
  SquareStarts,
  SquareScales,
  /** An index lists items by key: where each key starts, and then the items. */
  MemberIndex,
  EntryIndex,
  CopyIndex = EntryIndex + 2,
  /** For each item of that index: what to add to a qubit for its row, and to a row for its qubit; and the scale. */
  Shifts = CopyIndex + 2,
  /** By qubit: the first qubit of its word, or `Size`. */
  WordOf = Shifts + 2,
  /** The open row: each partner's slot; the slot of term 0; its own first slot and length; and 1 if parts were added up. */
  Slots = WordOf + 2,
  Base,
  Start,
  Length,
  HasSums,
  /** Room to sort a row: its partners, a bit for each qubit, and the words that have such marks. */
  Partners,
  Marks,
  Marked,
  /** The terms that were last merged, each with the sizes of its parts. */
  Qubits,
  Coefficients,
  Masses,
  Count,
  /** By qubit: its group in each grouping. By group: the largest coupling there, and when. By qubit: three reals of results. */
  Groups,
  Largest,
  Visits,
  Rises,
  End,
}

/** The most that an item of the index of entries takes. */
export const ENTRY_BYTES: Int = 12;

export function pairs(field: Int): Int {
  return int(0, field);
}

/** The address of an index's items. */
export function itemsOf(index: Int, keys: Int): Int {
  return index + 4 * (keys + 2);
}

function sortInto(index: Int, keys: Int, keyOf: Int, stride: Int, count: Int): void {
  countKeys(index, keyOf, stride, count);
  sumCounts(index, keys);
  const items = itemsOf(index, keys);
  for (let item = 0; item < count; item++) setInt(items, claim(index, int(keyOf, item * stride)), item);
}

/** @inline */
export function entryBytes(side: Int): Int {
  return 8 + 4 * pairs(Pairs.NeedsDoubles + side);
}

/** Which end of an entry is its key on a side. @inline */
function keyEnd(side: Int): Int {
  return side - pairs(Pairs.HasAdded);
}

export function countEntries(side: Int, count: Int): void {
  countKeys(addressOf(Pairs.EntryIndex + side), addressOf(Pairs.Ends) + 4 * keyEnd(side), 2, count);
  const values = addressOf(Pairs.Values);
  let entry = pairs(Pairs.NeedsDoubles + side) === 1 ? count : 0;
  while (entry < count && Math.fround(real(values, entry)) === real(values, entry)) entry++;
  if (entry < count) setInt(0, Pairs.NeedsDoubles + side, 1);
}

/** An item of this index is the entry's other row and its value, so that a row is read in one sweep. */
export function placeEntries(side: Int, count: Int): void {
  const index = addressOf(Pairs.EntryIndex + side);
  const ends = addressOf(Pairs.Ends);
  const values = addressOf(Pairs.Values);
  const items = itemsOf(index, pairs(Pairs.Rows));
  const key = keyEnd(side);
  const bytes = entryBytes(side);
  for (let entry = 0; entry < count; entry++) {
    const item = items + bytes * claim(index, int(ends, 2 * entry + key));
    setInt(item, 0, int(ends, 2 * entry + 1 - key));
    if (bytes === ENTRY_BYTES) setReal(item + 4, 0, real(values, entry));
    else setSingle(item + 4, 0, real(values, entry));
  }
}

/** The triangle has the coupling of `row` and a later qubit at this place plus that qubit. */
export function triangleRow(row: Int): Int {
  return row * pairs(Pairs.Size) - (((row + 1) * (row + 2)) >> 1);
}

export function addToTriangle(count: Int): void {
  const triangle = addressOf(Pairs.Triangle);
  const ends = addressOf(Pairs.Ends);
  const values = addressOf(Pairs.Values);
  for (let entry = 0; entry < count; entry++) {
    const place = triangleRow(int(ends, 2 * entry)) + int(ends, 2 * entry + 1);
    const before = real(triangle, place);
    const sum = before + real(values, entry);
    setReal(triangle, place, sum);
    if (cancels(sum, Math.abs(before) + Math.abs(real(values, entry)))) setReal(triangle, place, 0);
  }
}

export function indexMembers(): void {
  if (pairs(Pairs.Members) === 0) return;
  sortInto(addressOf(Pairs.MemberIndex), pairs(Pairs.Size) + 1, addressOf(Pairs.MemberQubits), 1, pairs(Pairs.Members));
}

function fillShifts(side: Int, copies: Int): void {
  const shifts = addressOf(Pairs.Shifts + side);
  const firsts = addressOf(Pairs.Firsts);
  for (let at = 0; at < pairs(Pairs.Copies); at++) {
    const copy = int(copies, at);
    const pattern = addressOf(Pairs.Patterns) + 16 * int(addressOf(Pairs.PatternOf), copy);
    setInt(shifts, 4 * at, int(pattern, side) - int(firsts, 2 * copy + side));
    setInt(shifts, 4 * at + 1, int(firsts, 2 * copy + 1 - side) - int(pattern, 1 - side));
    setReal(shifts, 2 * at + 1, real(addressOf(Pairs.Scales), copy));
  }
}

/** Side 0 finds a qubit's couplings to later qubits, and side 1 those to earlier ones. It comes between counting entries and placing them. */
export function indexSide(side: Int): void {
  const size = pairs(Pairs.Size);
  const index = addressOf(Pairs.CopyIndex + side);
  sumCounts(addressOf(Pairs.EntryIndex + side), pairs(Pairs.Rows));
  if (pairs(Pairs.Copies) === 0 || pairs(Pairs.HasAdded) === 1) return;
  sortInto(index, size + 1, addressOf(Pairs.Firsts) + 4 * side, 2, pairs(Pairs.Copies));
  fillShifts(side, itemsOf(index, size + 1));
  let word = 0;
  let end = 0;
  for (let qubit = 0; qubit < size; qubit++) {
    if (int(index, qubit + 1) > int(index, qubit)) {
      const pattern = int(addressOf(Pairs.PatternOf), int(itemsOf(index, size + 1), int(index, qubit)));
      word = qubit;
      end = qubit + int(addressOf(Pairs.Patterns), 4 * pattern + 2 + side);
    }
    setInt(addressOf(Pairs.WordOf + side), qubit, qubit < end ? word : size);
  }
}
