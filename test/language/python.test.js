import { expect, test } from 'vitest';
import { compile } from '../../src/index.ts';
import { errorOf } from '../import/support.js';
import { expectMeaning } from '../library/support.js';
import { evaluated } from './values.js';

const PARAMS = {
  m: [
    [1, 2, 3],
    [4, 5, 6],
  ],
  u: [1, -1],
  v: [2, 0, 1],
  price: { red: 3, blue: 5 },
  ragged: [
    [1, 2],
    [3, 4, 5],
  ],
};
const value = (expression, lets = {}) => evaluated(expression, { params: PARAMS, let: lets });

test.each([
  ['u @ u', 2],
  ['dot(m, v)', [5, 14]],
  ['u @ m', [-3, -3, -3]],
  ['u @ m @ v', -9],
  ['0.5 * u @ m @ v', -4.5],
  ['-u @ m', [3, 3, 3]],
  ['u / 2 * 3 @ m @ -v', 13.5],
  ['3 * u / 2 * 4 @ u', 12],
  ['u @ m * 2 @ v', -18],
  ['-2 * m @ v', [-10, -28]],
  [
    'm @ transpose(m)',
    [
      [14, 32],
      [32, 77],
    ],
  ],
  ['u @ m @ transpose(m) @ u', 27],
  ['2 * (m[1] @ v) + [1, 1] @ m[:, 2]', 37],
  ['[row @ v for row in m]', [5, 14]],
  ['[m @ v <= [5, 13], m @ v <= [6, 14], m @ v > 4, [5, 14] == m @ v]', [0, 1, 1, 1]],
  ["price @ {'blue': 1, 'red': 2}", 11],
  ['[m[:, 0], m[1:, 1], m[0, :], m[:, 1:][1], m[::-1, 2]]', [[1, 4], [5], [1, 2, 3], [5, 6], [6, 3]]],
  ['{k: 2 * p for k, p in price.items() if p > 3}', { blue: 10 }],
  ['{(i, j): i - j for i, j in permutations(range(3), 2)}[2, 0]', 2],
  [
    "[price.keys(), price.values(), price.red, price.get('blue', 0), price.get('tan', 0)]",
    [['red', 'blue'], [3, 5], 3, 5, 0],
  ],
  ['dict(zip([7, 7], u))', { 7: -1 }],
  [
    'product(u, [7, 8])',
    [
      [1, 7],
      [1, 8],
      [-1, 7],
      [-1, 8],
    ],
  ],
  ['[len(product(v, repeat=3)), product(u, []), product(u, repeat=0)]', [27, [], [[]]]],
  [
    'permutations(v)',
    [
      [2, 0, 1],
      [2, 1, 0],
      [0, 2, 1],
      [0, 1, 2],
      [1, 2, 0],
      [1, 0, 2],
    ],
  ],
  ['[set([2, 1, 2]) == {1, 2}, len({x % 2 for x in v}), 1 in set(u)]', [1, 2, 1]],
  [
    '[sorted([10, 9, 1 / 2]), sorted(price), sorted(v, reverse=True), reversed(v)]',
    [
      [0.5, 9, 10],
      ['blue', 'red'],
      [2, 1, 0],
      [1, 0, 2],
    ],
  ],
  ['[int(2.7), int(-2.7), int(3 > 2), list(price), enumerate(u, start=1)[0]]', [2, -2, 1, ['red', 'blue'], [1, 1]]],
])('%s is %j', (expression, result) => expect(value(expression)).toEqual(result));

test.each([
  ['u @ v', /the lengths 2 and 3 do not match/],
  ['ragged @ u', /the lengths 2 and 3 do not match/],
  ['u * u @ u', /expected a number/],
  ['u @ 2', /takes vectors and matrices/],
  ['m @ v + u', /not added item by item/],
  ['price @ u', /a map cannot be matched with a list/],
  ["price @ {'red': 1, 'tan': 2}", /only one side has the key 'blue'/],
  ['set(u) <= set(v)', /sets have no order/],
  ['price.sum()', /no method `sum`.*`sum\(...\)`/],
  ['permutations(range(20))', /^over-limit/],
  ['product(range(1000), repeat=3)', /^over-limit/],
])('%s is refused', (expression, message) => expect(errorOf(() => value(expression))).toMatch(message));

test("a spec's own names keep their meaning", () => {
  const lets = { 'dot(a, b)': 'a - b', 'product(a)': 'a + 1', set: 4, int: 5 };
  expect(value('[dot(5, 3), product(1), set, int, sum(sorted for sorted in u)]', lets)).toEqual([2, 2, 4, 5, 0]);
});

test('products of variables mean their sums', () => {
  const spec = `
params: { q: [[1, -3, 0], [0, 1, 2], [-1, 0, -2]], a: [[1, 1, 0], [0, 2, 1]], b: [1, 2] }
let: { "form(y, m)": y @ m @ y }
variables: { x: { shape: [3], domain: binary }, k: -2..1 }
minimize: form(x, q) + dot(q[:, 0], x) + int(k / 2) * {i + 1:x[i] for i in range(3)}[3]
constraints: { rows: a @ x <= b }`;
  const cost = ([x, y, z, k]) =>
    x + y <= 1 && 2 * y + z <= 2 ? x - 3 * x * y + y + 2 * y * z - z * x - 2 * z + (x - z) + (k === -2 ? -z : 0) : null;
  expectMeaning(spec, {
    domains: [
      [0, 1],
      [0, 1],
      [0, 1],
      [-2, -1, 0, 1],
    ],
    cost,
  });
});

test('a quadratic form gives the terms of the sum that is written out', () => {
  const spec = (minimize) => ({
    params: {
      q: [
        [1, 2],
        [3, 4],
      ],
    },
    variables: { x: { shape: [2], domain: 'binary' } },
    minimize,
  });
  const written = 'sum(q[i, j] * x[i] * x[j] for i in range(2) for j in range(2))';
  expect(compile(spec('x @ q @ x')).terms).toEqual(compile(spec(written)).terms);
});
