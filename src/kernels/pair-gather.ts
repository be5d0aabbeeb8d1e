// Lists one qubit's couplings, each partner once, after the terms that are there. Each function takes and gives the count
// of terms. `Slots` has, for each partner, `Base` plus its place in the list, so that a row need not clear it.
import { addressOf, type Int, int, type Real, real, setInt, setReal, single } from './memory.js';
import { ENTRY_BYTES, entryBytes, itemsOf, Pairs, pairs, triangleRow } from './pair-index.js';

/** 2^30 */
const MOST_BASE: Int = 1073741824;

/** `start` is the slot of the row's first term, and `base` that of term 0. @inline */
function add(
  slots: Int,
  qubits: Int,
  sums: Int,
  masses: Int,
  base: Int,
  start: Int,
  count: Int,
  row: Int,
  column: Int,
  value: Real,
): Int {
  const slot = int(slots, column);
  if (slot >= start) {
    setReal(sums, slot - base, real(sums, slot - base) + value);
    setReal(masses, slot - base, real(masses, slot - base) + Math.abs(value));
    setInt(0, Pairs.HasSums, 1);
    return count;
  }
  if (value === 0) return count;
  setInt(slots, column, base + count);
  setInt(qubits, 2 * count, row);
  setInt(qubits, 2 * count + 1, column);
  setReal(sums, count, value);
  setReal(masses, count, Math.abs(value));
  return count + 1;
}

/** Starts a row whose first term will be `count`. */
export function openRow(count: Int): void {
  // A row has fewer terms than there are qubits, so all its slots lie below those of the next.
  let start = pairs(Pairs.Start) + pairs(Pairs.Length) + 1;
  if (start > MOST_BASE) {
    for (let qubit = 0; qubit < pairs(Pairs.Size); qubit++) setInt(addressOf(Pairs.Slots), qubit, 0);
    start = 1;
  }
  setInt(0, Pairs.Start, start);
  setInt(0, Pairs.Base, start - count);
  setInt(0, Pairs.HasSums, 0);
}

/** The loose entries, as if they were a copy that stays in place, and then the copies. */
function gatherEntries(qubit: Int, side: Int, before: Int): Int {
  const slots = addressOf(Pairs.Slots);
  const qubits = addressOf(Pairs.Qubits);
  const sums = addressOf(Pairs.Coefficients);
  const masses = addressOf(Pairs.Masses);
  const base = pairs(Pairs.Base);
  const start = pairs(Pairs.Start);
  const starts = addressOf(Pairs.EntryIndex + side);
  const entries = itemsOf(starts, pairs(Pairs.Rows));
  const bytes = entryBytes(side);
  const copyStarts = addressOf(Pairs.CopyIndex + side);
  const shifts = addressOf(Pairs.Shifts + side);
  const word = pairs(Pairs.Copies) > 0 ? int(addressOf(Pairs.WordOf + side), qubit) : 0;
  const last = shifts + 16 * int(copyStarts, word + 1);
  let count = before;
  let row = qubit;
  let shift = 0;
  let scale: Real = 1;
  for (let next = shifts + 16 * int(copyStarts, word); ; next += 16) {
    const end = entries + bytes * int(starts, row + 1);
    for (let entry = entries + bytes * int(starts, row); entry < end; entry += bytes) {
      const value = scale * (bytes === ENTRY_BYTES ? real(entry + 4, 0) : single(entry + 4, 0));
      count = add(slots, qubits, sums, masses, base, start, count, qubit, int(entry, 0) + shift, value);
    }
    if (next === last) break;
    row = qubit + int(next, 0);
    shift = int(next, 1);
    scale = real(next, 1);
  }
  return count;
}

function gatherTriangle(qubit: Int, side: Int, before: Int): Int {
  const slots = addressOf(Pairs.Slots);
  const qubits = addressOf(Pairs.Qubits);
  const sums = addressOf(Pairs.Coefficients);
  const masses = addressOf(Pairs.Masses);
  const base = pairs(Pairs.Base);
  const start = pairs(Pairs.Start);
  const triangle = addressOf(Pairs.Triangle);
  const end = side === 0 ? pairs(Pairs.Size) : qubit;
  const row = triangleRow(qubit);
  let count = before;
  for (let other = side === 0 ? qubit + 1 : 0; other < end; other++) {
    const value = real(triangle, side === 0 ? row + other : triangleRow(other) + qubit);
    count = add(slots, qubits, sums, masses, base, start, count, qubit, other, value);
  }
  return count;
}

/** The couplings that are no part of a square: to later qubits for side 0, and to earlier ones for side 1. */
export function gatherListed(qubit: Int, side: Int, before: Int): Int {
  let count = gatherEntries(qubit, side, pairs(Pairs.IsDense) === 0 ? before : gatherTriangle(qubit, side, before));
  if (pairs(Pairs.HasAdded) === 1) count = gatherEntries(qubit, 1, count);
  setInt(0, Pairs.Length, pairs(Pairs.Base) + count - pairs(Pairs.Start));
  return count;
}

/** In scale × (Σ c x)², a member couples to each other by this times the other's c. */
export function factorOf(member: Int): Real {
  const scale = real(addressOf(Pairs.SquareScales), int(addressOf(Pairs.SquareOf), member));
  return 2 * scale * real(addressOf(Pairs.MemberValues), member);
}

/** Where the member's square ends. */
export function squareEnd(member: Int): Int {
  return int(addressOf(Pairs.SquareStarts), int(addressOf(Pairs.SquareOf), member) + 1);
}

/** The couplings of squares to later qubits. */
export function gatherSquares(qubit: Int, before: Int): Int {
  const slots = addressOf(Pairs.Slots);
  const qubits = addressOf(Pairs.Qubits);
  const sums = addressOf(Pairs.Coefficients);
  const masses = addressOf(Pairs.Masses);
  const base = pairs(Pairs.Base);
  const start = pairs(Pairs.Start);
  const columns = addressOf(Pairs.MemberQubits);
  const values = addressOf(Pairs.MemberValues);
  const starts = addressOf(Pairs.MemberIndex);
  let count = before;
  for (let at = int(starts, qubit); at < int(starts, qubit + 1); at++) {
    const member = int(itemsOf(starts, pairs(Pairs.Size) + 1), at);
    const factor = factorOf(member);
    for (let other = member + 1, end = squareEnd(member); other < end; other++)
      count = add(
        slots,
        qubits,
        sums,
        masses,
        base,
        start,
        count,
        qubit,
        int(columns, other),
        factor * real(values, other),
      );
  }
  setInt(0, Pairs.Length, base + count - start);
  return count;
}
