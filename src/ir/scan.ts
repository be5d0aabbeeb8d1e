// Sums over all weighted instances of a table. The instances pass through the kernels a window at a time.
import { Heap } from '../kernels/heap.js';
import { ITEM_BYTES, Scanning, Total } from '../kernels/instances.js';
import type { PairSource } from '../polynomial/pair-tables.js';
import { type Runs, runOf } from './instances.js';
import type { Numbers } from './lists.js';

/** The most instances of a window, and the variables that it takes if no instance has more. */
const [WINDOW, WINDOW_VARIABLES] = [4096, 1 << 15];
/** The pairs that are listed at a time, if no instance has more. */
const PAIRS = 4096;
/** From this many variables and instances on, the kernels run as WebAssembly. */
const WORTH_COMPILING = 2000;

/** What each instance of a template contributes. A place is an argument, and a bit of the variable that stands there. */
export class Items {
  private readonly starts: Int32Array;
  private readonly places: number[] = [];
  private readonly reals: number[] = [];
  private last = 0;

  constructor(readonly templates: number) {
    this.starts = new Int32Array(templates + 1);
  }

  get count(): number {
    return this.reals.length / 3;
  }

  /** Templates must come in rising order. `places` has an argument and a bit, once or twice. */
  add(template: number, places: readonly number[], first: number, second = 0, third = 0): void {
    while (this.last < template) this.starts[++this.last] = this.count;
    this.places.push(places[0], places[1], places[2] ?? 0, places[3] ?? 0);
    this.reals.push(first, second, third);
  }

  enter(heap: Heap): void {
    const { count, places, reals } = this;
    heap.ints(Scanning.ItemStarts, this.starts.length).set(this.starts.fill(count, this.last + 1));
    const [words, doubles] = [heap.ints(Scanning.Items, 10 * count), heap.reals(Scanning.Items, 5 * count)];
    for (let item = 0; item < count; item++) {
      for (let k = 0; k < 4; k++) words[10 * item + k] = places[4 * item + k];
      for (let k = 0; k < 3; k++) doubles[5 * item + 2 + k] = reals[3 * item + k];
    }
  }
}

interface Tables {
  readonly items?: Items;
  /** By variable: the place of its first bit. */
  readonly firsts?: Numbers;
  /** How many reals the results take, and how many pairs are listed at a time. */
  readonly results?: number;
  readonly pairs?: number;
}

/** Where an instance's variables start. */
function startOf(runs: Runs, instance: number): number {
  const { runFirsts, runStarts, count } = runs;
  if (instance === count) return runStarts[runStarts.length - 1];
  const run = runOf(runs, instance);
  const arity = (runStarts[run + 1] - runStarts[run]) / (runFirsts[run + 1] - runFirsts[run]);
  return runStarts[run] + (instance - runFirsts[run]) * arity;
}

/** Each as its first instance and its first variable, and then the end of the last. */
function windowsOf(runs: Runs): { firsts: number[]; starts: number[]; mostVariables: number } {
  const [firsts, starts] = [[0], [startOf(runs, 0)]];
  let mostVariables = 0;
  for (let first = 0, start = starts[0]; first < runs.count; ) {
    let size = Math.min(WINDOW, runs.count - first);
    while (size > 1 && startOf(runs, first + size) - start > WINDOW_VARIABLES) size >>= 1;
    first += size;
    mostVariables = Math.max(mostVariables, startOf(runs, first) - start);
    start = startOf(runs, first);
    firsts.push(first);
    starts.push(start);
  }
  return { firsts, starts, mostVariables };
}

/** Calls `visit` with each window in the heap, and gives the heap. With no `items`, variables are not read. */
function scan(runs: Runs, weights: Numbers, tables: Tables, visit: (heap: Heap) => void): Heap {
  const { items, firsts = [], results = 0, pairs = 0 } = tables;
  const windows = windowsOf(runs);
  const most = Math.min(WINDOW, runs.count) + 1;
  const arrays = [
    [Scanning.RunTemplates, 4 * most],
    [Scanning.RunFirsts, 4 * most],
    [Scanning.RunStarts, 4 * most],
    [Scanning.Variables, items ? 4 * windows.mostVariables : 0],
    [Scanning.Weights, 8 * most],
    [Scanning.ItemStarts, items ? 4 * (items.templates + 1) : 0],
    [Scanning.Items, items ? ITEM_BYTES * items.count : 0],
    [Scanning.Firsts, 4 * firsts.length],
    [Scanning.Results, 8 * results],
    [Scanning.Ends, 8 * pairs],
    [Scanning.Values, 8 * pairs],
  ] as const;
  const heap = new Heap(Scanning.End, arrays, runs.count + (items ? runs.variables.length : 0) >= WORTH_COMPILING);
  items?.enter(heap);
  heap.ints(Scanning.Firsts, firsts.length).set(firsts);
  const [templates, runFirsts] = [heap.ints(Scanning.RunTemplates, most), heap.ints(Scanning.RunFirsts, most)];
  const [runStarts, ownWeights] = [heap.ints(Scanning.RunStarts, most), heap.reals(Scanning.Weights, most)];
  const variables = items && heap.ints(Scanning.Variables, windows.mostVariables);
  for (let k = 0; k + 1 < windows.firsts.length; k++) {
    const [first, end] = [windows.firsts[k], windows.firsts[k + 1]];
    const [from, to] = [runOf(runs, first), runOf(runs, end - 1) + 1];
    templates.set(runs.runTemplates.subarray(from, to));
    runFirsts.set(runs.runFirsts.subarray(from, to));
    runStarts.set(runs.runStarts.subarray(from, to));
    runFirsts[0] = first;
    runFirsts[to - from] = end;
    runStarts[0] = windows.starts[k];
    runStarts[to - from] = windows.starts[k + 1];
    variables?.set(runs.variables.subarray(windows.starts[k], windows.starts[k + 1]));
    ownWeights.set(weights.subarray(first, end));
    heap.header[Scanning.Runs] = to - from;
    visit(heap);
  }
  return heap;
}

/** Of the weights of each template's instances. */
export class WeightTotals {
  private readonly totals: Float64Array;

  constructor(runs: Runs, weights: Numbers, templates: number) {
    const results = Total.End * templates;
    this.totals = scan(runs, weights, { results }, (heap) => heap.kernels.totalWeights()).reals(
      Scanning.Results,
      results,
    );
  }

  count(template: number): number {
    return this.totals[Total.End * template + Total.Count];
  }

  sum(template: number): number {
    return this.totals[Total.End * template + Total.Sum];
  }

  /** The sum of their sizes. */
  mass(template: number): number {
    return this.totals[Total.End * template + Total.Mass];
  }

  /** The least size but 0, and the greatest. */
  least(template: number): number {
    return this.totals[Total.End * template + Total.Least];
  }

  most(template: number): number {
    return this.totals[Total.End * template + Total.Most];
  }

  /** A power of two, at most 1, of which each is a multiple; 0 if there is none to speak of. */
  grain(template: number): number {
    return 1 / this.totals[Total.End * template + Total.Finest];
  }
}

/** By place, in pairs: the sum of weight × each item's number, and the sum of their sizes. `firsts` ends with the count of places. */
export function sumTerms(runs: Runs, weights: Numbers, items: Items, firsts: Numbers): Float64Array {
  const results = 2 * firsts[firsts.length - 1];
  return scan(runs, weights, { items, firsts, results }, (heap) => heap.kernels.sumTerms()).reals(
    Scanning.Results,
    results,
  );
}

/** An item's numbers are an interval and a size. By variable, in threes: the sum of weight × interval, and that of |weight| × size. */
export function sumIntervals(runs: Runs, weights: Numbers, items: Items, variables: number): Float64Array {
  const results = 3 * variables;
  return scan(runs, weights, { items, results }, (heap) => heap.kernels.sumIntervals()).reals(
    Scanning.Results,
    results,
  );
}

/** The couplings of weight × each item's number between its two places. `longest` is the most items of one template. */
export function pairLister(
  runs: Runs,
  weights: Numbers,
  items: Items,
  firsts: Numbers,
  longest: number,
): PairSource['list'] {
  const pairs = Math.min(Math.max(PAIRS, longest), longest * runs.count);
  return (visit) => {
    scan(runs, weights, { items, firsts, pairs }, (heap) => {
      const { header } = heap;
      header.fill(0, Scanning.NextRun);
      while (header[Scanning.NextRun] < header[Scanning.Runs]) {
        const count = heap.kernels.listPairs(pairs);
        visit(heap.ints(Scanning.Ends, 2 * count), heap.reals(Scanning.Values, count));
      }
    });
  };
}
