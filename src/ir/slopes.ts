import { indicatorTables, loneIndicator, tableBounds, templateBounds } from './bounds.js';
import { highestProduct, lowestProduct } from './interval.js';
import type { Cost, EnergyTemplates } from './problem.js';
import { Items, sumIntervals } from './scan.js';
import { arityOf, degreeOf, excludes, shapeOf, type Templates } from './templates.js';

/** Bounds on how a function changes with one variable, whatever the others are. They are by variable, or by argument. */
export interface Slopes {
  /** When its index rises by 1. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The size of the change, when it moves anywhere. */
  readonly swing: Float64Array;
}

const emptySlopes = (count: number): Slopes => ({
  low: new Float64Array(count),
  high: new Float64Array(count),
  swing: new Float64Array(count),
});

/** The other factors of each factor are bounded by a product from the left and one from the right. */
function addTerm(templates: Templates, term: number, firstArgument: number, slopes: Slopes, after: number[]): void {
  const { factorStarts, factorArguments, coefficients } = templates;
  if (degreeOf(templates, term) === 1) {
    const { min, max, stepMin, stepMax } = shapeOf(templates, factorStarts[term]);
    const argument = firstArgument + factorArguments[factorStarts[term]];
    const coefficient = coefficients[term];
    slopes.low[argument] += coefficient * (coefficient < 0 ? stepMax : stepMin);
    slopes.high[argument] += coefficient * (coefficient < 0 ? stepMin : stepMax);
    slopes.swing[argument] += Math.abs(coefficient) * (max - min);
    return;
  }
  let low = 1;
  let high = 1;
  for (let at = factorStarts[term + 1] - 1, k = 0; at >= factorStarts[term]; at--) {
    const { min, max } = shapeOf(templates, at);
    after[k++] = low;
    after[k++] = high;
    low = lowestProduct(low, high, min, max);
    high = highestProduct(after[k - 2], high, min, max);
  }
  low = high = coefficients[term];
  for (let at = factorStarts[term], k = 2 * degreeOf(templates, term); k > 0; at++, k -= 2) {
    const { min, max, stepMin, stepMax } = shapeOf(templates, at);
    const restLow = lowestProduct(low, high, after[k - 2], after[k - 1]);
    const restHigh = highestProduct(low, high, after[k - 2], after[k - 1]);
    const argument = firstArgument + factorArguments[at];
    slopes.low[argument] += lowestProduct(restLow, restHigh, stepMin, stepMax);
    slopes.high[argument] += highestProduct(restLow, restHigh, stepMin, stepMax);
    slopes.swing[argument] += Math.max(-restLow, restHigh) * (max - min);
    const least = lowestProduct(low, high, min, max);
    high = highestProduct(low, high, min, max);
    low = least;
  }
}

/** No change is larger than the template's whole range. That helps only where terms exclude each other. */
function capByRange(templates: Templates, template: number, firstArgument: number, { low, high, swing }: Slopes): void {
  const first = templates.termStarts[template];
  if (first + 1 >= templates.termStarts[template + 1] || !excludes(templates, first, first + 1)) return;
  const [least, most] = templateBounds(templates, template);
  for (let at = firstArgument; at < firstArgument + arityOf(templates, template); at++) {
    low[at] = Math.max(low[at], least - most);
    high[at] = Math.min(high[at], most - least);
    swing[at] = Math.min(swing[at], most - least);
  }
}

const scratch: number[] = [];

function addTemplate(templates: Templates, template: number, firstArgument: number, slopes: Slopes): Slopes {
  for (let term = templates.termStarts[template]; term < templates.termStarts[template + 1]; term++)
    addTerm(templates, term, firstArgument, slopes, scratch);
  capByRange(templates, template, firstArgument, slopes);
  return slopes;
}

/** Of one template's value, by its own arguments. */
export const slopesOfTemplate = (templates: Templates, template: number): Slopes =>
  addTemplate(templates, template, 0, emptySlopes(arityOf(templates, template)));

/** Of each template's value, by argument of the whole table. */
export function templateSlopes(templates: Templates): Slopes {
  const slopes = emptySlopes(templates.kinds.length);
  for (let template = 0; template < templates.count; template++)
    addTemplate(templates, template, templates.argumentStarts[template], slopes);
  return slopes;
}

/** Of each template's energy at scale 1. A square changes by (after - before) × (after + before). */
function energySlopes(templates: EnergyTemplates): Slopes {
  const slopes = templateSlopes(templates);
  const { low, high, swing } = slopes;
  for (let template = 0; template < templates.count; template++) {
    if (!templates.squared[template]) continue;
    const [least, most] = templateBounds(templates, template);
    const size = Math.max(-least, most);
    for (let at = templates.argumentStarts[template]; at < templates.argumentStarts[template + 1]; at++) {
      const lowest = lowestProduct(low[at], high[at], 2 * least, 2 * most);
      high[at] = highestProduct(low[at], high[at], 2 * least, 2 * most);
      low[at] = lowest;
      swing[at] = Math.min(size * size, 2 * size * swing[at]);
    }
  }
  return slopes;
}

/** Of the cost, by variable. */
export function costSlopes(cost: Cost, variableCount: number): Slopes {
  const { templates, scales } = cost;
  const own = energySlopes(templates);
  const items = new Items(templates.count);
  for (let template = 0; template < templates.count; template++) {
    if (loneIndicator(templates, template) >= 0) continue;
    for (let k = 0, at = templates.argumentStarts[template]; k < arityOf(templates, template); k++, at++)
      items.add(template, [k, 0], own.low[at], own.high[at], own.swing[at]);
  }
  const sums = sumIntervals(cost, scales, items, variableCount);
  const { low, high, swing } = emptySlopes(variableCount);
  for (let variable = 0; variable < variableCount; variable++) {
    low[variable] = sums[3 * variable];
    high[variable] = sums[3 * variable + 1];
    swing[variable] = sums[3 * variable + 2];
  }
  for (const [variable, table] of indicatorTables(cost)) {
    const [least, most] = tableBounds(table);
    low[variable] += least - most;
    high[variable] += most - least;
    swing[variable] += most - least;
  }
  return { low, high, swing };
}
