// Sums over weighted instances, which pass through the kernels in windows, against plain loops.
import { describe, expect, test } from 'vitest';
import { InstanceWriter } from '../../src/ir/instances.ts';
import { Items, pairLister, sumIntervals, sumTerms, WeightTotals } from '../../src/ir/scan.ts';
import { below, times } from './tally.js';

const [VARIABLES, BITS] = [50, 3];
const firsts = Int32Array.from(times(VARIABLES + 1, (variable) => BITS * variable));
const small = () => (below(17) - 8) / 4;

describe.each([
  ['a few instances', [0, 1, 2, 5], 30, 3],
  ['many short runs', [0, 1, 2, 5], 6000, 3],
  ['runs longer than a window', [2, 3], 4, 6000],
  ['instances with more variables than a window', [1, 40_000], 5, 2],
])('on %s', (_, arities, runCount, longest) => {
  const itemsOf = arities.map((arity) =>
    times(Math.min(3 * arity, 5000), () => ({
      places: [below(arity), below(BITS), below(arity), below(BITS)],
      numbers: [-below(5), below(5), below(5)],
    })),
  );
  const items = new Items(arities.length);
  for (const [template, own] of itemsOf.entries())
    for (const { places, numbers } of own) items.add(template, places, ...numbers);
  const instances = times(runCount, (run) => (run < arities.length ? run : below(arities.length))).flatMap((template) =>
    times(1 + below(longest), () => ({
      template,
      variables: times(arities[template], () => below(VARIABLES)),
      weight: small(),
    })),
  );
  const writer = new InstanceWriter();
  for (const { template, variables } of instances) writer.add(template, variables);
  const [runs, weights] = [writer.runs(), Float64Array.from(instances, ({ weight }) => weight)];
  const eachItem = (visit) => {
    for (const { template, variables, weight } of instances)
      for (const {
        places: [a, i, b, j],
        numbers,
      } of itemsOf[template])
        visit(weight, numbers, variables[a], BITS * variables[a] + i, BITS * variables[b] + j);
  };

  test('the weights of each template add up', () => {
    const totals = new WeightTotals(runs, weights, arities.length);
    for (const template of arities.keys()) {
      const own = instances.filter((each) => each.template === template).map(({ weight }) => weight);
      const sizes = own.map(Math.abs);
      expect(['count', 'sum', 'mass', 'least', 'most', 'grain'].map((name) => totals[name](template))).toEqual([
        own.length,
        own.reduce((sum, each) => sum + each, 0),
        sizes.reduce((sum, each) => sum + each, 0),
        Math.min(...sizes.filter(Boolean)),
        Math.max(...sizes),
        [1, 0.5, 0.25].find((grain) => own.every((each) => each % grain === 0)),
      ]);
    }
  });

  test('terms and intervals add up', () => {
    const [terms, intervals] = [new Float64Array(2 * BITS * VARIABLES), new Float64Array(3 * VARIABLES)];
    eachItem((weight, [low, high, size], variable, place) => {
      terms[2 * place] += weight * low;
      terms[2 * place + 1] += Math.abs(weight * low);
      intervals[3 * variable] += Math.min(weight * low, weight * high);
      intervals[3 * variable + 1] += Math.max(weight * low, weight * high);
      intervals[3 * variable + 2] += Math.abs(weight) * size;
    });
    expect(sumTerms(runs, weights, items, firsts).join()).toBe(terms.join());
    expect(sumIntervals(runs, weights, items, VARIABLES).join()).toBe(intervals.join());
  });

  test('every pair is listed once', () => {
    const side = BITS * VARIABLES;
    const [wanted, found] = [new Float64Array(side * side), new Float64Array(side * side)];
    eachItem((weight, [value], __, a, b) => {
      wanted[a * side + b] += 100 + weight * value;
    });
    const longestList = Math.max(...itemsOf.map(({ length }) => length));
    pairLister(
      runs,
      weights,
      items,
      firsts,
      longestList,
    )((ends, values) => {
      for (const [k, value] of values.entries()) found[ends[2 * k] * side + ends[2 * k + 1]] += 100 + value;
    });
    expect(found.join()).toBe(wanted.join());
  });
});

test('a weight that is no binary fraction to speak of has no grain', () => {
  const writer = new InstanceWriter();
  writer.open(0, 2);
  expect(new WeightTotals(writer.runs(), Float64Array.of(3, 1e-30), 1).grain(0)).toBe(0);
});
