import { toDouble } from '../language/number.js';
import { prefixSums } from '../polynomial/arrays.js';
import { energyBounds } from './bounds.js';
import { forEachRun, type Instances, instanceAt } from './instances.js';
import { highestProduct, lowestProduct } from './interval.js';
import { IntList, type Numbers, RealList } from './lists.js';
import { type Cost, type Problem, sizeOf } from './problem.js';
import type { Shape } from './shape.js';
import { arityOf, type Templates } from './templates.js';

/** The sums that a box follows, written out: their terms, and the terms' factors. */
class Sums {
  readonly constants = new RealList();
  readonly sumOf = new IntList();
  readonly coefficients = new RealList();
  readonly factorStarts = new IntList();
  readonly variables = new IntList();
  readonly shapes: Shape[] = [];

  constructor() {
    this.factorStarts.push(0);
  }

  add(templates: Templates, template: number, variables: Numbers, start: number): void {
    const { termStarts, factorStarts, factorArguments, factorShapes, shapes } = templates;
    for (let term = termStarts[template]; term < termStarts[template + 1]; term++) {
      for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) {
        this.variables.push(variables[start + factorArguments[at]]);
        this.shapes.push(shapes[factorShapes[at]]);
      }
      this.sumOf.push(this.constants.length);
      this.coefficients.push(templates.coefficients[term]);
      this.factorStarts.push(this.shapes.length);
    }
    this.constants.push(templates.constants[template]);
  }
}

function eachInstance(instances: Instances, visit: (instance: number, template: number, start: number) => void): void {
  forEachRun(instances, (template, first, end, start) => {
    const arity = arityOf(instances.templates, template);
    for (let instance = first; instance < end; instance++)
      visit(instance, template, start + (instance - first) * arity);
  });
}

/** Bounds of the rows and the cost while each variable is confined to an interval of indices, kept up to date term by term. */
export class Box {
  readonly from: Float64Array;
  readonly to: Float64Array;
  work = 0;
  /** How many rows can no longer hold. */
  broken = 0;
  /** The rows, and then the instances of the cost. */
  private readonly sums = new Sums();
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  /** By row. */
  private readonly lower = new RealList();
  private readonly upper = new RealList();
  /** By instance of the cost: its scale, or 0 where it is squared. */
  private readonly scales = new RealList();
  /** The least value of the instances of the cost that are not squared, and the numbers and templates of those that are. */
  private plainFloor: number;
  private readonly squares: (readonly [instance: number, template: number])[] = [];
  /** For each variable, the terms that have it. */
  private readonly starts: Int32Array;
  private readonly places: Int32Array;
  private readonly termLow: Float64Array;
  private readonly termHigh: Float64Array;

  /** It follows the rows that are listed, or else all. */
  constructor(
    problem: Problem,
    only: readonly number[] | undefined,
    private readonly cost: Cost | undefined,
  ) {
    const { sums } = this;
    this.addSums(problem, only);
    const count = problem.kindOf.length;
    this.plainFloor = cost?.constant ?? 0;
    this.from = new Float64Array(count);
    this.to = new Float64Array(count);
    for (let variable = 0; variable < count; variable++) this.to[variable] = sizeOf(problem, variable) - 1;
    this.low = sums.constants.finish().slice();
    this.high = this.low.slice();
    this.starts = new Int32Array(count + 2);
    this.places = new Int32Array(sums.variables.length);
    this.indexTerms();
    this.termLow = new Float64Array(sums.sumOf.length);
    this.termHigh = new Float64Array(sums.sumOf.length);
    for (let sum = 0; sum < this.low.length; sum++) this.count(sum, 1);
    for (let term = 0; term < sums.sumOf.length; term++) this.update(term);
  }

  isUsed(variable: number): boolean {
    return this.starts[variable + 1] > this.starts[variable];
  }

  confine(variable: number, from: number, to: number): void {
    const { starts, places } = this;
    const { factorStarts, shapes } = this.sums;
    // An indicator of an index that lies outside both the old interval and the new one stays 0.
    const least = Math.min(from, this.from[variable]);
    const most = Math.max(to, this.to[variable]);
    this.from[variable] = from;
    this.to[variable] = to;
    const factors = factorStarts.values;
    for (let at = starts[variable]; at < starts[variable + 1]; at++) {
      const term = places[at];
      const { indicated } = shapes[factors[term]];
      const isZero =
        indicated >= 0 && (indicated < least || indicated > most) && factors[term + 1] === factors[term] + 1;
      if (!isZero) this.update(term);
    }
    this.work += 1 + starts[variable + 1] - starts[variable];
  }

  costFloor(): number {
    const { cost, squares } = this;
    let floor = this.plainFloor;
    this.work += 1 + squares.length;
    for (let k = 0; cost && k < squares.length; k++) {
      const [instance, template] = squares[k];
      const [sum, scale] = [this.lower.length + instance, cost.scales[instance]];
      floor += scale * energyBounds(cost.templates, template, [this.low[sum], this.high[sum]])[scale > 0 ? 0 : 1];
    }
    return floor;
  }

  private addSums({ rows }: Problem, only: readonly number[] | undefined): void {
    const { sums, cost } = this;
    const addRow = (template: number, variables: Numbers, start: number): void => {
      sums.add(rows.templates, template, variables, start);
      this.lower.push(rows.templates.lower[template]);
      this.upper.push(rows.templates.upper[template]);
    };
    if (!only) eachInstance(rows, (_, template, start) => addRow(template, rows.variables, start));
    for (const row of only ?? []) {
      const { template, variables } = instanceAt(rows, row);
      addRow(template, variables, 0);
    }
    if (!cost) return;
    eachInstance(cost, (instance, template, start) => {
      sums.add(cost.templates, template, cost.variables, start);
      this.scales.push(cost.templates.squared[template] ? 0 : cost.scales[instance]);
      if (cost.templates.squared[template]) this.squares.push([instance, template]);
    });
  }

  private indexTerms(): void {
    const { starts, places } = this;
    const [variables, factorStarts] = [this.sums.variables.finish(), this.sums.factorStarts.finish()];
    for (let at = 0; at < variables.length; at++) starts[variables[at] + 2]++;
    prefixSums(starts);
    for (let term = 0; term + 1 < factorStarts.length; term++)
      for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) places[starts[variables[at] + 1]++] = term;
  }

  /** Adds a sum's share to `broken` or to `plainFloor`, or with a sign of -1 takes it back. */
  private count(sum: number, sign: number): void {
    const rows = this.lower.length;
    if (sum < rows) {
      if (this.low[sum] > this.upper.values[sum] || this.high[sum] < this.lower.values[sum]) this.broken += sign;
      return;
    }
    const scale = this.scales.values[sum - rows];
    if (scale !== 0) this.plainFloor += sign * scale * (scale > 0 ? this.low[sum] : this.high[sum]);
  }

  private update(term: number): void {
    const { sums } = this;
    const factorStarts = sums.factorStarts.values;
    let low = sums.coefficients.values[term];
    let high = low;
    for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) {
      const shape = sums.shapes[at];
      const from = this.from[sums.variables.values[at]];
      const to = this.to[sums.variables.values[at]];
      let least = shape.min;
      let most = shape.max;
      if (shape.indicated >= 0) {
        most = from <= shape.indicated && shape.indicated <= to ? 1 : 0;
        least = from === to ? most : 0;
      } else if (shape.kind === 'power' || from === to) {
        least = toDouble(shape.at(from));
        most = toDouble(shape.at(to));
      }
      const lowest = lowestProduct(low, high, least, most);
      high = highestProduct(low, high, least, most);
      low = lowest;
    }
    if (low === this.termLow[term] && high === this.termHigh[term]) return;
    const sum = sums.sumOf.values[term];
    this.count(sum, -1);
    this.low[sum] += low - this.termLow[term];
    this.high[sum] += high - this.termHigh[term];
    this.count(sum, 1);
    this.termLow[term] = low;
    this.termHigh[term] = high;
  }
}
