// Bounds of templates and of the cost, term by term.
import { forEachRun } from './instances.js';
import { highestProduct, type Interval, lowestProduct, multiplyIntervals, squareInterval } from './interval.js';
import type { Cost, EnergyTemplates } from './problem.js';
import { WeightTotals } from './scan.js';
import type { Shape } from './shape.js';
import { arityOf, excludes, lengthOf, shapeOf, type Templates } from './templates.js';

/** The least and greatest value of a shape of a variable of that kind on any word, invalid ones too. */
export type WordRange = (shape: Shape, kind: number) => { readonly min: number; readonly max: number };

/** Of a template's value: on code words, where a chain of terms that exclude each other counts as one, or on all words. */
export function templateBounds(templates: Templates, template: number, onAllWords?: WordRange): Interval {
  const { termStarts, factorStarts, factorArguments, coefficients, kinds } = templates;
  const firstArgument = templates.argumentStarts[template];
  let low = templates.constants[template];
  let high = low;
  let chainLow = 0;
  let chainHigh = 0;
  for (let term = termStarts[template]; term < termStarts[template + 1]; term++) {
    let termLow = coefficients[term];
    let termHigh = termLow;
    for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) {
      const shape = shapeOf(templates, at);
      const { min, max } = onAllWords ? onAllWords(shape, kinds[firstArgument + factorArguments[at]]) : shape;
      const least = lowestProduct(termLow, termHigh, min, max);
      termHigh = highestProduct(termLow, termHigh, min, max);
      termLow = least;
    }
    if (!onAllWords && term > termStarts[template] && excludes(templates, term - 1, term)) {
      chainLow = Math.min(chainLow, termLow);
      chainHigh = Math.max(chainHigh, termHigh);
    } else {
      low += chainLow;
      high += chainHigh;
      chainLow = termLow;
      chainHigh = termHigh;
    }
  }
  return [low + chainLow, high + chainHigh];
}

/** Of a template's energy, from the bounds of its value. */
export function energyBounds(templates: EnergyTemplates, template: number, [low, high]: Interval): Interval {
  const [scale, offset] = [templates.scale[template], templates.offset[template]];
  const inner = templates.squared[template] ? squareInterval(low, high) : ([low, high] as const);
  const [least, most] = multiplyIntervals([scale, scale], inner);
  return [offset + least, offset + most];
}

/** The index that a template indicates, if it is a multiple of one indicator of a variable with several; else -1. */
export function loneIndicator(templates: EnergyTemplates, template: number): number {
  if (arityOf(templates, template) !== 1 || lengthOf(templates, template) !== 1) return -1;
  const shape = shapeOf(templates, templates.factorStarts[templates.termStarts[template]]);
  return shape.size > 2 && !templates.squared[template] ? shape.indicated : -1;
}

const knownTotals = new WeakMap<Cost, WeightTotals>();

/** Of the scales of a cost, by template. Several passes ask. */
export function totalsOf(cost: Cost): WeightTotals {
  const totals = knownTotals.get(cost) ?? new WeightTotals(cost, cost.scales, cost.templates.count);
  knownTotals.set(cost, totals);
  return totals;
}

/** By variable and index: the coefficient of that indicator, among the cost's lone ones. */
export function indicatorTables(cost: Cost): Map<number, Map<number, number>> {
  const { templates, variables, scales } = cost;
  const tables = new Map<number, Map<number, number>>();
  forEachRun(cost, (template, first, end, start) => {
    const index = loneIndicator(templates, template);
    if (index < 0) return;
    const coefficient = templates.coefficients[templates.termStarts[template]];
    for (let instance = first; instance < end; instance++) {
      const variable = variables[start + instance - first];
      const table = tables.get(variable) ?? new Map<number, number>();
      tables.set(variable, table.set(index, (table.get(index) ?? 0) + coefficient * scales[instance]));
    }
  });
  return tables;
}

/** The least and greatest of 0 and a table's coefficients. */
export function tableBounds(table: ReadonlyMap<number, number>): Interval {
  let [least, most] = [0, 0];
  for (const value of table.values()) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return [least, most];
}

/** On code words, the lone indicators of one variable exclude each other, wherever they stand in the cost. */
export function costBounds(cost: Cost, onAllWords?: WordRange): Interval {
  const { templates } = cost;
  const totals = totalsOf(cost);
  let [low, high] = [cost.constant, cost.constant];
  for (let template = 0; template < templates.count; template++) {
    if (totals.count(template) === 0 || (!onAllWords && loneIndicator(templates, template) >= 0)) continue;
    const bounds = energyBounds(templates, template, templateBounds(templates, template, onAllWords));
    const positive = (totals.mass(template) + totals.sum(template)) / 2;
    const negative = (totals.mass(template) - totals.sum(template)) / 2;
    low += positive * bounds[0] - negative * bounds[1];
    high += positive * bounds[1] - negative * bounds[0];
  }
  for (const table of onAllWords ? [] : indicatorTables(cost).values()) {
    const [least, most] = tableBounds(table);
    [low, high] = [low + least, high + most];
  }
  return [low, high];
}
