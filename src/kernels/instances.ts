// Loops over a window of weighted instances. Each template has a list of items, and each instance applies that list to
// its own variables. An item is two places, each an argument and a bit, and then three reals.
import { addressOf, type Int, int, type Real, real, setInt, setReal } from './memory.js';

/** The first words of the memory: counts, and the addresses of arrays. */
export enum Scanning {
  /** The window: its runs, and by run a template, a first instance and a first variable. The last two have one item more. */
  Runs,
  RunTemplates,
  RunFirsts,
  RunStarts,
  Variables,
  Weights,
  /** By template: where its items start. By variable: the place of its first bit. */
  ItemStarts,
  Items,
  Firsts,
  /** Reals by template or by place, according to the kernel. */
  Results,
  /** The pairs that were last listed, and the run and the instance at which listing goes on. */
  Ends,
  Values,
  NextRun,
  NextInstance,
  End,
}

export const ITEM_BYTES: Int = 40;

/** What is known of the weights of a template's instances. `Finest` is 1 over their grain. */
export enum Total {
  Count,
  Sum,
  Mass,
  Least,
  Most,
  Finest,
  End,
}

/** 2^64. A finer grain than 1 over this counts as none. */
const FINEST: Real = 1.8446744073709552e19;

/** Counted from the window's first. @inline */
function firstOf(run: Int): Int {
  return int(addressOf(Scanning.RunFirsts), run) - int(addressOf(Scanning.RunFirsts), 0);
}

/** The address of a run's variables. @inline */
function variablesOf(run: Int): Int {
  const starts = addressOf(Scanning.RunStarts);
  return addressOf(Scanning.Variables) + 4 * (int(starts, run) - int(starts, 0));
}

/** The bytes of one instance's variables. @inline */
function strideOf(run: Int): Int {
  return ((variablesOf(run + 1) - variablesOf(run)) / (firstOf(run + 1) - firstOf(run))) | 0;
}

/** The address of the run's first item, for `end` 0, or of the one after its last, for 1. @inline */
function itemOf(run: Int, end: Int): Int {
  const template = int(addressOf(Scanning.RunTemplates), run);
  return addressOf(Scanning.Items) + ITEM_BYTES * int(addressOf(Scanning.ItemStarts), template + end);
}

/** Adds the window's weights to the totals of their templates. */
export function totalWeights(): void {
  const weights = addressOf(Scanning.Weights);
  for (let run = 0; run < int(0, Scanning.Runs); run++) {
    const totals = addressOf(Scanning.Results) + 8 * Total.End * int(addressOf(Scanning.RunTemplates), run);
    const isNew = real(totals, Total.Count) === 0;
    let sum = real(totals, Total.Sum);
    let mass = real(totals, Total.Mass);
    let least: Real = isNew ? Infinity : real(totals, Total.Least);
    let most = real(totals, Total.Most);
    let finest: Real = isNew ? 1 : real(totals, Total.Finest);
    for (let k = firstOf(run), end = firstOf(run + 1); k < end; k++) {
      const size = Math.abs(real(weights, k));
      sum += real(weights, k);
      mass += size;
      if (size < least && size > 0) least = size;
      if (size > most) most = size;
      while (Math.floor(size * finest) < size * finest) finest = finest < FINEST ? 2 * finest : Infinity;
    }
    setReal(totals, Total.Count, real(totals, Total.Count) + (firstOf(run + 1) - firstOf(run)));
    setReal(totals, Total.Sum, sum);
    setReal(totals, Total.Mass, mass);
    setReal(totals, Total.Least, least);
    setReal(totals, Total.Most, most);
    setReal(totals, Total.Finest, finest);
  }
}

/** Two results for each place: the sum of weight × an item's first real, and the sum of their sizes. */
export function sumTerms(): void {
  const weights = addressOf(Scanning.Weights);
  const firsts = addressOf(Scanning.Firsts);
  const results = addressOf(Scanning.Results);
  for (let run = 0; run < int(0, Scanning.Runs); run++) {
    const stride = strideOf(run);
    const end = firstOf(run + 1);
    for (let item = itemOf(run, 0), last = itemOf(run, 1); item < last; item += ITEM_BYTES) {
      const shifted = results + 16 * int(item, 1);
      const coefficient = real(item, 2);
      for (let k = firstOf(run), at = variablesOf(run) + 4 * int(item, 0); k < end; k++, at += stride) {
        const sums = shifted + 16 * int(firsts, int(at, 0));
        const value = real(weights, k) * coefficient;
        setReal(sums, 0, real(sums, 0) + value);
        setReal(sums, 1, real(sums, 1) + Math.abs(value));
      }
    }
  }
}

/**
 * An item's reals are an interval and a size. Three results for each variable: the two ends of the sum of weight × the
 * interval, and the sum of |weight| × the size.
 */
export function sumIntervals(): void {
  const weights = addressOf(Scanning.Weights);
  const results = addressOf(Scanning.Results);
  for (let run = 0; run < int(0, Scanning.Runs); run++) {
    const stride = strideOf(run);
    const end = firstOf(run + 1);
    for (let item = itemOf(run, 0), last = itemOf(run, 1); item < last; item += ITEM_BYTES) {
      const low = real(item, 2);
      const high = real(item, 3);
      for (let k = firstOf(run), at = variablesOf(run) + 4 * int(item, 0); k < end; k++, at += stride) {
        const sums = results + 24 * int(at, 0);
        // One of these two is the weight and the other is 0, so that its sign takes no branch.
        const positive = 0.5 * real(weights, k) + 0.5 * Math.abs(real(weights, k));
        const negative = real(weights, k) - positive;
        setReal(sums, 0, real(sums, 0) + (positive * low + negative * high));
        setReal(sums, 1, real(sums, 1) + (positive * high + negative * low));
        setReal(sums, 2, real(sums, 2) + (positive - negative) * real(item, 4));
      }
    }
  }
}

/** One pair for each of the instances from `first` up to `end`, whose variables start at `variables`. */
function listItem(item: Int, variables: Int, stride: Int, first: Int, end: Int, before: Int): void {
  const weights = addressOf(Scanning.Weights);
  const firsts = addressOf(Scanning.Firsts);
  const ends = addressOf(Scanning.Ends);
  const values = addressOf(Scanning.Values);
  const earlier = int(item, 0);
  const earlierBit = int(item, 1);
  const later = int(item, 2);
  const laterBit = int(item, 3);
  const coefficient = real(item, 2);
  for (let k = first, at = variables, pair = before; k < end; k++, at += stride, pair++) {
    setInt(ends, 2 * pair, int(firsts, int(at, earlier)) + earlierBit);
    setInt(ends, 2 * pair + 1, int(firsts, int(at, later)) + laterBit);
    setReal(values, pair, real(weights, k) * coefficient);
  }
}

/** Lists the two places of each item, and weight × its first real, for as many instances as fit in `room`. Gives the count. */
export function listPairs(room: Int): Int {
  let count = 0;
  let first = int(0, Scanning.NextInstance);
  let run = int(0, Scanning.NextRun);
  for (; run < int(0, Scanning.Runs); run++) {
    const items = ((itemOf(run, 1) - itemOf(run, 0)) / ITEM_BYTES) | 0;
    let end = firstOf(run + 1);
    if (items > 0 && (((room - count) / items) | 0) < end - first) end = first + (((room - count) / items) | 0);
    const stride = strideOf(run);
    for (let k = 0; k < items; k++, count += end - first)
      listItem(
        itemOf(run, 0) + ITEM_BYTES * k,
        variablesOf(run) + stride * (first - firstOf(run)),
        stride,
        first,
        end,
        count,
      );
    first = end;
    if (end < firstOf(run + 1)) break;
  }
  setInt(0, Scanning.NextRun, run);
  setInt(0, Scanning.NextInstance, first);
  return count;
}
