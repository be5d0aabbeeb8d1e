import { formatCount, LIMITS } from '../diagnostics/limits.js';
import { Fault } from './fault.js';

/** A loop that is running: the turn that it has reached, and how many it has. */
export interface Loop {
  index: number;
  length: number;
  /** How many turns run at once, if not just one. */
  readonly stride?: number;
}

const STRIDE = 1 << 20;

export const tooManyTerms = (cause: string, terms: number, maxTerms: number, wayOut = ''): Fault =>
  new Fault(
    'too-many-terms',
    `${cause} takes about ${formatCount(terms)} terms, and the limit is ${formatCount(maxTerms)}`,
    `${wayOut}raise --max-terms; a term can need about 60 bytes of memory`,
  );

/** A loop is refused early when its pace would take it this many times past a limit. */
const MARGIN = 3;
/** The pace is the least of this many stretches in a row. One long turn lies in two of them at most. */
const STRETCHES = 3;
/** A call of a `let` counts as the square of its depth in steps, up to this many. */
const DEAREST_CALL = 64;

/** The use of one resource by one running loop: where its present stretch of turns began, and the use a turn in earlier ones. */
interface Pace {
  index: number;
  count: number;
  readonly rates: number[];
}

/** One resource. It is refused once it passes its limit, or once an open loop shows that it will by far. */
class Meter {
  count = 0;
  /** By the depth of the loop. */
  readonly paces: Pace[] = [];
  private due = 0;

  constructor(
    readonly limit: number,
    /** How much a stretch of turns must use before its pace is trusted. */
    private readonly stretch: number,
    private readonly refuse: (count: number) => Fault,
  ) {
    this.restart();
  }

  restart(): void {
    this.count = 0;
    this.due = Math.min(this.stretch, this.limit);
  }

  add(amount: number, loops: readonly Loop[]): void {
    this.count += amount;
    if (this.count > this.due) this.check(loops);
  }

  private check(loops: readonly Loop[]): void {
    const { count, limit, paces } = this;
    this.due = Math.min(count + this.stretch, limit);
    if (count > limit) throw this.refuse(count);
    loops.forEach(({ index, length }, depth) => {
      paces[depth] ??= { index, count, rates: [] };
      const pace = paces[depth];
      if (index <= pace.index) return;
      const { rates } = pace;
      if (rates.push((count - pace.count) / (index - pace.index)) > STRETCHES) rates.shift();
      [pace.index, pace.count] = [index, count];
      const expected = count + Math.min(...rates) * (length - index - 1);
      if (rates.length === STRETCHES && expected > MARGIN * limit) throw this.refuse(expected);
    });
  }
}

/** The work and memory that one evaluation of a model may use, wherever they are spent. */
export class Budget {
  readonly loops: Loop[] = [];
  private readonly steps: Meter;
  private readonly items: Meter;
  private readonly terms: Meter;

  constructor(private readonly maxTerms = Infinity) {
    const over = (what: string, unit: string, limit: number) => (count: number) =>
      new Fault('over-limit', `${what} about ${formatCount(count)} ${unit}, and the limit is ${formatCount(limit)}`);
    const { loopSteps, listItems } = LIMITS;
    this.steps = new Meter(loopSteps, 4 * STRIDE, over('these loops take', 'steps', loopSteps));
    this.items = new Meter(2 * listItems, STRIDE, over('these lists hold', 'items', 2 * listItems));
    this.terms = new Meter(maxTerms, Math.max(STRIDE / 16, maxTerms / 64), (count) =>
      tooManyTerms('this', count, maxTerms),
    );
  }

  get isSpent(): boolean {
    return [this.steps, this.items, this.terms].some(({ count, limit }) => count > limit);
  }

  /** The steps so far. */
  get spent(): number {
    return this.steps.count;
  }

  /** The share of the open loops' turns that came before the present one. It is 0 outside all loops. */
  get progress(): number {
    let [done, share] = [0, 1];
    for (const { index, length, stride = 1 } of this.loops) {
      done += (share * index) / length;
      share *= Math.min(stride, length - index) / length;
    }
    return done;
  }

  /** Begins another evaluation. */
  restart(): void {
    this.steps.restart();
    this.items.restart();
    this.terms.restart();
  }

  enter(loop: Loop): void {
    const depth = this.loops.push(loop) - 1;
    if (this.steps.paces.length > depth) this.steps.paces.length = depth;
    if (this.items.paces.length > depth) this.items.paces.length = depth;
    if (this.terms.paces.length > depth) this.terms.paces.length = depth;
  }

  leave(): void {
    this.loops.pop();
  }

  /**
   * A call of a `let` that lies `depth` calls deep, from 1. `let`s that each call the last one twice take exponential time
   * with no loop to show the pace. They can only do so from deep down, so deep calls count for more.
   */
  addCall(depth: number): void {
    this.addSteps(Math.min(depth * depth, DEAREST_CALL));
  }

  /** A step is a loop's turn, or an item that a built-in function reads or makes. */
  addSteps(count: number): void {
    this.steps.add(count, this.loops);
  }

  /** Items of lists that are kept. A negative count gives them back. */
  addItems(count: number): void {
    this.items.add(count, this.loops);
  }

  addTerms(count: number): void {
    this.terms.add(count, this.loops);
  }

  /** Fails if this many more terms would pass the limit. */
  expectTerms(count: number): void {
    const total = this.terms.count + count;
    if (total > this.maxTerms) throw tooManyTerms('this', total, this.maxTerms);
  }
}
