// Operations on columns: arrays of `size` numbers, given by their addresses. Whole numbers are held as reals.
import { type Int, int, oneIf, type Real, real, setInt, setReal, wholeOf } from './memory.js';

export function gatherReals(from: Int, turns: Int, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setReal(into, t, real(from, int(turns, t)));
}

export function gatherInts(from: Int, turns: Int, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setInt(into, t, int(from, int(turns, t)));
}

/** Lists the turns whose truth is not zero, or with `zero` 1 those whose truth is, and gives their count. */
export function selectTurns(truths: Int, zero: Int, into: Int, size: Int): Int {
  let count = 0;
  for (let t = 0; t < size; t++) {
    setInt(into, count, t);
    count += oneIf(oneIf(real(truths, t) === 0) === zero);
  }
  return count;
}

/**
 * Lists up to `most` items of lists with the given lengths: each one's list in `turns`, and its place there. It starts
 * at the list and the place that are the two reals at `cursor`, moves those on, and gives the count.
 */
export function listItems(lengths: Int, lists: Int, cursor: Int, turns: Int, places: Int, most: Int): Int {
  let list = wholeOf(real(cursor, 0));
  let place = real(cursor, 1);
  let count = 0;
  while (list < lists && count < most) {
    const length = real(lengths, list);
    for (; place < length && count < most; count++) {
      setInt(turns, count, list);
      setReal(places, count, place);
      place += 1;
    }
    if (place < length) break;
    list++;
    place = 0;
  }
  setReal(cursor, 0, list);
  setReal(cursor, 1, place);
  return count;
}

export function largestSize(x: Int, size: Int): Real {
  let largest: Real = 0;
  for (let t = 0; t < size; t++) if (Math.abs(real(x, t)) > largest) largest = Math.abs(real(x, t));
  return largest;
}

/** The least power of ten, up to `most`, of which all the numbers are the nearest doubles to multiples; else 0. */
export function decimalDenominator(x: Int, most: Real, size: Int): Real {
  let denominator: Real = 1;
  for (let t = 0; t < size; t++) {
    while (Math.floor(real(x, t) * denominator + 0.5) / denominator !== real(x, t)) {
      denominator *= 10;
      if (denominator > most) return 0;
    }
  }
  return denominator;
}

/** The whole number nearest to factor × x. */
export function roundedMultiples(x: Int, factor: Real, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setReal(into, t, Math.floor(real(x, t) * factor + 0.5));
}

/** x × numerator / denominator, rounded once where the product is exact. */
export function fractions(x: Int, numerator: Real, denominator: Real, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setReal(into, t, (real(x, t) * numerator) / denominator);
}

/** a x + b y */
export function linearCombination(a: Real, x: Int, b: Real, y: Int, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setReal(into, t, a * real(x, t) + b * real(y, t));
}

export function products(x: Int, y: Int, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setReal(into, t, real(x, t) * real(y, t));
}

/** ⌊x / y⌋, or with `remainders` 1 what that leaves. Gives 0 if some y is 0. */
export function floorDivision(x: Int, y: Int, remainders: Int, into: Int, size: Int): Int {
  for (let t = 0; t < size; t++) {
    if (real(y, t) === 0) return 0;
    const quotient = Math.floor(real(x, t) / real(y, t));
    setReal(into, t, remainders === 1 ? real(x, t) - quotient * real(y, t) : quotient);
  }
  return 1;
}

/** sign × the greater of sign × x and sign × y. With y = -x it is |x|. */
export function extremes(x: Int, y: Int, sign: Real, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setReal(into, t, sign * Math.max(sign * real(x, t), sign * real(y, t)));
}

/** Bits 0, 1 and 2 of `outcomes` are the results where x is below, at and above y. */
export function comparisons(x: Int, y: Int, outcomes: Int, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) {
    const side = oneIf(real(x, t) >= real(y, t)) + oneIf(real(x, t) > real(y, t));
    setReal(into, t, (outcomes >> side) & 1);
  }
}

/** outer × length + index + offset. Gives 0 if some index is not below the length. */
export function flatIndices(outer: Int, length: Int, indices: Int, offset: Int, into: Int, size: Int): Int {
  const end: Real = length;
  for (let t = 0; t < size; t++) {
    const index = real(indices, t);
    if (!(index >= 0 && index < end)) return 0;
    setInt(into, t, int(outer, t) * length + wholeOf(index) + offset);
  }
  return 1;
}

/** Σ |x| y */
export function weightedSizes(x: Int, y: Int, size: Int): Real {
  let sum: Real = 0;
  for (let t = 0; t < size; t++) sum += Math.abs(real(x, t)) * real(y, t);
  return sum;
}

export function multiples(step: Int, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setInt(into, t, t * step);
}

/** Puts each turn's item at `offset` in the turn's own list. */
export function scatter(column: Int, starts: Int, offset: Int, into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setInt(into, int(starts, t) + offset, int(column, t));
}

/** The order of this many variables fits one real, as a digit each. */
const MOST_RANKED: Int = 12;

/** For a list that does not rise: sorts it and drops repeats, and gives the rank that each item had, as a digit. */
function rankAndSort(variables: Int, from: Int, to: Int): Real {
  if (to - from > MOST_RANKED) return NaN;
  let code: Real = 0;
  for (let at = from; at < to; at++) {
    let below = 0;
    for (let other = from; other < to; other++) below += oneIf(int(variables, other) < int(variables, at));
    code = 16 * code + below;
  }
  let end = from + 1;
  for (let at = end; at < to; at++) {
    const variable = int(variables, at);
    let place = end;
    while (place > from && int(variables, place - 1) > variable) place--;
    if (place > from && int(variables, place - 1) === variable) continue;
    for (let k = end++; k > place; k--) setInt(variables, k, int(variables, k - 1));
    setInt(variables, place, variable);
  }
  return code;
}

/** The same for two, whose order is too mixed for a branch to predict. It gives -1 where they rise. @inline */
function sortPair(pair: Int): Int {
  const first = int(pair, 0);
  const second = int(pair, 1);
  const fall = (first - second) & -oneIf(first > second);
  setInt(pair, 0, first - fall);
  setInt(pair, 1, second + fall);
  return oneIf(first > second) - oneIf(first < second);
}

/** Sorts each turn's variables, and writes a number for the order that they were in: -1 for a rising one, NaN for a long other. */
export function sortLists(variables: Int, starts: Int, orders: Int, size: Int): void {
  for (let t = 0; t < size; t++) {
    const to = int(starts, t + 1);
    if (to - int(starts, t) === 2) {
      setReal(orders, t, sortPair(variables + 4 * (to - 2)));
      continue;
    }
    let rising = int(starts, t) + 1;
    while (rising < to && int(variables, rising - 1) < int(variables, rising)) rising++;
    setReal(orders, t, rising >= to ? -1 : rankAndSort(variables, int(starts, t), to));
  }
}

/**
 * Goes through the turns that `next` links, from `first` until -1. It writes `mass` for each, lists those whose scale is
 * not zero in `turns`, with factor × the scale in `kept`, then the sum of the scales after those, and gives their count.
 */
export function listScaled(
  first: Int,
  next: Int,
  scales: Int,
  factor: Real,
  mass: Real,
  masses: Int,
  turns: Int,
  kept: Int,
): Int {
  let count = 0;
  let sum: Real = 0;
  for (let turn = first; turn >= 0; turn = int(next, turn)) {
    const scale = real(scales, turn);
    setReal(masses, turn, mass);
    setInt(turns, count, turn);
    setReal(kept, count, factor * scale);
    sum += scale;
    count += oneIf(scale !== 0);
  }
  setReal(kept, count, sum);
  return count;
}

/** The item at `place` in the list of each of the turns, to every `stride`th place of `into`. */
export function pickItems(items: Int, starts: Int, place: Int, turns: Int, into: Int, stride: Int, size: Int): void {
  for (let k = 0; k < size; k++) setInt(into, k * stride, int(items, int(starts, int(turns, k)) + place));
}

export function fillPlaces(into: Int, size: Int): void {
  for (let t = 0; t < size; t++) setReal(into, t, t);
}

/** Pair number p of n items, for each turn. It is found from the end, where the rows of the triangle have 1, 2, 3, … pairs. */
export function pairsAt(counts: Int, places: Int, firsts: Int, seconds: Int, size: Int): void {
  for (let t = 0; t < size; t++) {
    const count = real(counts, t);
    const back = 0.5 * count * (count - 1) - 1 - real(places, t);
    const row = Math.floor(0.5 * (Math.sqrt(8 * back + 1) - 1));
    setReal(firsts, t, count - 2 - row);
    setReal(seconds, t, count - 1 - (back - 0.5 * row * (row + 1)));
  }
}
