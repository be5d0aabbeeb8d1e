// Reads the rows of a sum of couplings off as terms.
import { addressOf, type Int, int, lowestBit, oneIf, type Real, real, setInt, setReal } from './memory.js';
import { cancels } from './noise.js';
import { factorOf, gatherListed, gatherSquares, openRow, squareEnd } from './pair-gather.js';
import { itemsOf, Pairs, pairs } from './pair-index.js';

/** A row of more partners and more runs than these is sorted through a bitmap. */
const FEW_PARTNERS: Int = 24;
const FEW_RUNS: Int = 4;

function shellSort(array: Int, count: Int): void {
  let gap = 1;
  while (24 * gap < count) gap = 3 * gap + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let next = gap; next < count; next++) {
      const item = int(array, next);
      let at = next;
      for (; at >= gap && int(array, at - gap) > item; at -= gap) setInt(array, at, int(array, at - gap));
      setInt(array, at, item);
    }
  }
}

/** Marks each partner in a bitmap, and reads the marked words in order: by looking at all from the row's on, unless they are far apart. */
function sortByMarks(row: Int, partners: Int, count: Int): void {
  const marks = addressOf(Pairs.Marks);
  const marked = addressOf(Pairs.Marked);
  let words = 0;
  for (let k = 0; k < count; k++) {
    const word = int(partners, k) >> 5;
    const bits = int(marks, word);
    setInt(marks, word, bits | (1 << int(partners, k)));
    setInt(marked, words, word);
    words += oneIf(bits === 0);
  }
  if ((pairs(Pairs.Size) - row) >> 9 > words) shellSort(marked, words);
  else {
    for (let word = row >> 5, at = 0; at < words; word++) {
      setInt(marked, at, word);
      at += oneIf(int(marks, word) !== 0);
    }
  }
  for (let at = 0, k = 0; at < words; at++) {
    const word = int(marked, at);
    for (let bits = int(marks, word); bits !== 0; bits &= bits - 1) setInt(partners, k++, 32 * word + lowestBit(bits));
    setInt(marks, word, 0);
  }
}

/** Where the terms from `first` on stop ascending. */
function runEnd(first: Int, end: Int): Int {
  const qubits = addressOf(Pairs.Qubits);
  let t = first + 1;
  while (t < end && int(qubits, 2 * t - 1) < int(qubits, 2 * t + 1)) t++;
  return t;
}

/** Drops the terms that cancel, and gives the new end. */
function dropCancelled(first: Int, end: Int): Int {
  const qubits = addressOf(Pairs.Qubits);
  const sums = addressOf(Pairs.Coefficients);
  const masses = addressOf(Pairs.Masses);
  let count = first;
  while (count < end && !cancels(real(sums, count), real(masses, count))) count++;
  for (let t = count; t < end; t++) {
    if (cancels(real(sums, t), real(masses, t))) continue;
    setInt(qubits, 2 * count + 1, int(qubits, 2 * t + 1));
    setReal(sums, count++, real(sums, t));
  }
  return count;
}

/** Merges the ascending terms from `middle` up to `end` into those before them, from the back. */
function mergeRuns(first: Int, middle: Int, end: Int): void {
  const qubits = addressOf(Pairs.Qubits);
  const sums = addressOf(Pairs.Coefficients);
  const partners = addressOf(Pairs.Partners);
  const held = addressOf(Pairs.Masses);
  for (let t = middle; t < end; t++) {
    setInt(partners, t - middle, int(qubits, 2 * t + 1));
    setReal(held, t - middle, real(sums, t));
  }
  let earlier = middle - 1;
  for (let later = end - middle - 1; later >= 0; later--) {
    const column = int(partners, later);
    for (; earlier >= first && int(qubits, 2 * earlier + 1) > column; earlier--) {
      setInt(qubits, 2 * (earlier + later) + 3, int(qubits, 2 * earlier + 1));
      setReal(sums, earlier + later + 1, real(sums, earlier));
    }
    setInt(qubits, 2 * (earlier + later) + 3, column);
    setReal(sums, earlier + later + 1, real(held, later));
  }
}

/** A short row, or one that is a few ascending runs, is merged run by run. */
function sortRow(row: Int, first: Int, end: Int): void {
  let sorted = runEnd(first, end);
  for (let runs = 1; sorted < end; runs++) {
    if (runs > FEW_RUNS && end - first > FEW_PARTNERS) {
      sortLongRow(row, first, end);
      return;
    }
    const next = runEnd(sorted, end);
    mergeRuns(first, sorted, next);
    sorted = next;
  }
}

function sortLongRow(row: Int, first: Int, end: Int): void {
  const qubits = addressOf(Pairs.Qubits);
  const sums = addressOf(Pairs.Coefficients);
  const partners = addressOf(Pairs.Partners);
  const slots = addressOf(Pairs.Slots);
  const base = pairs(Pairs.Base);
  // The masses have served, so their room holds the sums meanwhile.
  const held = addressOf(Pairs.Masses);
  for (let t = first; t < end; t++) {
    setInt(partners, t - first, int(qubits, 2 * t + 1));
    setInt(slots, int(qubits, 2 * t + 1), base + t);
    setReal(held, t, real(sums, t));
  }
  sortByMarks(row, partners, end - first);
  for (let t = first; t < end; t++) {
    const column = int(partners, t - first);
    setInt(qubits, 2 * t + 1, column);
    setReal(sums, t, real(held, int(slots, column) - base));
  }
}

/** The qubit's member of a square, if all its couplings to later qubits come from that one; else -1. */
function onlyMember(qubit: Int): Int {
  const members = addressOf(Pairs.MemberIndex);
  const entries = addressOf(Pairs.EntryIndex);
  const size = pairs(Pairs.Size);
  if (pairs(Pairs.IsDense) !== 0 || int(members, qubit + 1) !== int(members, qubit) + 1) return -1;
  if (int(entries, qubit + 1) > int(entries, qubit)) return -1;
  const added = addressOf(Pairs.EntryIndex + 1);
  if (pairs(Pairs.HasAdded) === 1 && int(added, qubit + 1) > int(added, qubit)) return -1;
  if (pairs(Pairs.Copies) > 0 && int(addressOf(Pairs.WordOf), qubit) < size) return -1;
  return int(itemsOf(members, size + 1), int(members, qubit));
}

function copyRow(row: Int, member: Int, before: Int): Int {
  const columns = addressOf(Pairs.MemberQubits);
  const values = addressOf(Pairs.MemberValues);
  const qubits = addressOf(Pairs.Qubits);
  const coefficients = addressOf(Pairs.Coefficients);
  const factor = factorOf(member);
  let count = before;
  for (let other = member + 1, end = squareEnd(member); other < end; other++) {
    const value = factor * real(values, other);
    setInt(qubits, 2 * count, row);
    setInt(qubits, 2 * count + 1, int(columns, other));
    setReal(coefficients, count, value);
    if (value !== 0) count++;
  }
  return count;
}

/** Merges rows from `first` on until there are `enough` terms, and gives the next row. With `sorts` 0, a row's terms come in any order. */
export function mergeRows(first: Int, enough: Int, sorts: Int): Int {
  let count = 0;
  let row = first;
  for (; row < pairs(Pairs.Size) && count < enough; row++) {
    const member = pairs(Pairs.Members) > 0 ? onlyMember(row) : -1;
    if (member >= 0) {
      count = copyRow(row, member, count);
      continue;
    }
    const start = count;
    openRow(start);
    count = gatherListed(row, 0, start);
    if (pairs(Pairs.Members) > 0) count = gatherSquares(row, count);
    if (pairs(Pairs.HasSums) !== 0) count = dropCancelled(start, count);
    if (sorts !== 0) sortRow(row, start, count);
  }
  setInt(0, Pairs.Count, count);
  return row;
}

/** The sizes of the terms that were last merged, added up. */
export function mergedMass(): Real {
  const coefficients = addressOf(Pairs.Coefficients);
  const count = pairs(Pairs.Count);
  // Two sums, so that an addition need not wait for the one before it.
  let even: Real = 0;
  let odd: Real = count % 2 === 1 ? Math.abs(real(coefficients, count - 1)) : 0;
  for (let t = 0; t + 1 < count; t += 2) {
    even += Math.abs(real(coefficients, t));
    odd += Math.abs(real(coefficients, t + 1));
  }
  return even + odd;
}
