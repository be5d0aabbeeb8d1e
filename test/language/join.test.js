// A loop that skips turns, by a hash join or by what earlier samples showed, must give what a scan in plain JavaScript gives.
import { describe, expect, test } from 'vitest';
import { compile, decode, encode } from '../../src/index.ts';
import { seededRandom } from '../../src/polynomial/random.ts';
import { reportsOf } from './support.js';

const [N, M] = [18, 40];
const random = seededRandom(3);
const below = (bound) => Math.floor(random() * bound);
const times = (length, make) => Array.from({ length }, (_, k) => make(k));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

const edges = times(M, () => [below(N), below(N)]);
const sets = times(M, () => times(below(4), () => below(N)));
const near = times(N, () => times(below(4), () => below(M + 5)));
const names = times(N, (v) => (v % 3 === 0 ? v / 2 : `${v / 2}`));
const labels = times(M, () => names[below(N)]);
const pairs = times(60, () => [below(N), below(M)]);
const maps = sets.map((set) => Object.fromEntries(set.map((v) => [`v${v}`, 1])));
const keys = times(N, (v) => `v${v}`);
const params = { n: N, m: M, edges, sets, near, names, labels, pairs, maps, keys, short: edges.slice(0, 25) };

const leaves = (v, k) => edges[k][0] === v;
const enters = (v, k) => edges[k][1] === v;
const isPair = (v, k) => pairs.some(([a, b]) => a === v && b === k);

/** A sum that reads the outer name `v`, and the coefficient of `x[k]` in it. */
const SUMS = [
  ['x[k] for k in range(m) if edges[k][0] == v', leaves],
  ['x[k] for k, (a, b) in enumerate(edges) if v == b', enters],
  ['y for e, y in zip(edges, x) if e[0] == v', leaves],
  ['y for y, (a, b) in zip(x, short) if a == v', (v, k) => k < 25 && leaves(v, k)],
  ['y for y, (a, b) in zip(x[:20], edges) if a == v', (v, k) => k < 20 && leaves(v, k)],
  ['y for k, y in enumerate(x) if edges[k][1] == v', enters],
  ['x[k] for k in range(m - 1, 0, -2) if edges[k][1] == v', (v, k) => k % 2 === 1 && enters(v, k)],
  ['x[k] for k in range(m) if v in edges[k]', (v, k) => leaves(v, k) || enters(v, k)],
  ['x[k] for k, (a, b) in enumerate(edges) if a == v or b == v', (v, k) => leaves(v, k) || enters(v, k)],
  ['x[k] for k, (a, b) in enumerate(edges) if a == v or b > 9', (v, k) => leaves(v, k) || edges[k][1] > 9],
  [
    'x[k] for k, (a, b) in enumerate(edges) if b % 2 == v % 2 and a == v',
    (v, k) => leaves(v, k) && edges[k][1] % 2 === v % 2,
  ],
  ['x[k] for k in range(m) if k > 0 if edges[k - 1][0] == v', (v, k) => k > 0 && leaves(v, k - 1)],
  ['x[k] for k in range(m) if v > 0 and edges[k][0] == range(n)[v - 1]', (v, k) => leaves(v - 1, k)],
  ['x[k] for k in range(m) if edges[k] == edges[v]', (v, k) => `${edges[k]}` === `${edges[v]}`],
  ['t * x[k] for k in range(m) for t in [1, 2] if edges[k][0] == v', (v, k) => 3 * leaves(v, k)],
  ['x[k] for k in range(m) for t in [0, 1] if edges[k][0] == v + t', (v, k) => leaves(v, k) || leaves(v + 1, k)],
  ['x[k] for k in range(m) if v in sets[k]', (v, k) => sets[k].includes(v)],
  ['x[k] for k in range(m) if keys[v] in maps[k]', (v, k) => sets[k].includes(v)],
  ['x[k] for k in range(m) if k % 3 > 0 if edges[k][0] == v', (v, k) => k % 3 > 0 && leaves(v, k)],
  ['x[k] * (edges[k][0] == v) for k in range(m) if k % 3 > v % 2', (v, k) => k % 3 > v % 2 && leaves(v, k)],
  ['x[k] for k in range(m) if abs(edges[k][0] - v) < 3', (v, k) => Math.abs(edges[k][0] - v) < 3],
  ['x[k] for k in range(m) if v not in sets[k]', (v, k) => !sets[k].includes(v)],
  ['x[k] for k in range(m) if k in near[v]', (v, k) => near[v].includes(k)],
  ['x[k] for k in range(m) if labels[k] == names[v]', (v, k) => labels[k] === names[v]],
  ['x[k] for k in range(m) if edges[k][0] / 3 == v / 3', leaves],
  ['x[k] for k in range(m) if (v, k) in pairs', isPair],
  ['x[k] for k in range(m) if (k, v) in pairs', (v, k) => isPair(k, v)],
  ['x[k] if edges[k][0] == v else 0 for k in range(m)', leaves],
  ['x[k] if edges[k][0] == v else 2 * x[k] for k in range(m)', (v, k) => 2 - leaves(v, k)],
  [
    'x[k] if a == v else -x[k] if b == v else 0 for k, (a, b) in enumerate(edges)',
    (v, k) => (leaves(v, k) ? 1 : -enters(v, k)),
  ],
  ['((a == v) - (b == v)) * x[k] for k, (a, b) in enumerate(edges)', (v, k) => leaves(v, k) - enters(v, k)],
  ['((a == v) + 1) * x[k] for k, (a, b) in enumerate(edges)', (v, k) => leaves(v, k) + 1],
  ['1 for k in range(m) if x[k] and edges[k][0] == v', leaves],
];

describe.each(SUMS)('sum(%s)', (text, coefficient) => {
  const variables = { x: { shape: [M], domain: 'binary' } };
  const states = times(40, () => ({ x: times(M, () => below(2)) }));
  const sumsAt = ({ x }) => times(N, (v) => sum(x.map((bit, k) => bit * coefficient(v, k))));

  // The first runs in batches, the second turn by turn, and the third as squares.
  test.each([
    ['sum((v + 1) * at(v) for v in range(n))', (sums) => sum(sums.map((value, v) => (v + 1) * value))],
    ['sum([(v + 1) * at(v) for v in range(n)][1:])', (sums) => sum(sums.map((value, v) => v && (v + 1) * value))],
    ['sum((at(v) - v) ** 2 for v in range(n))', (sums) => sum(sums.map((value, v) => (value - v) ** 2))],
  ])('in %s', (minimize, objectiveOf) => {
    const hamiltonian = compile({ params, variables, let: { 'at(v)': `sum(${text})` }, minimize });
    const samples = encode(hamiltonian, states);
    const decoded = decode(
      hamiltonian,
      samples.map(({ bits }) => bits),
    );
    const expected = states.map((state) => objectiveOf(sumsAt(state)));
    expect(samples.map(({ energy }) => energy)).toEqual(expected);
    expect(decoded.map(({ objective }) => objective)).toEqual(expected);
  });
});

test('a loop over 40,000 by 40,000 pairs stays within the limit on steps', () => {
  const n = 40_000;
  const spec = {
    params: { n, next: times(n, (k) => (7 * k + 1) % n) },
    variables: { x: { shape: [n], domain: 'binary' } },
    minimize: 'sum(x[v] * sum(x[k] for k in range(n) if next[k] == v) for v in range(n))',
  };
  expect(encode(compile(spec), [{ x: times(n, () => 1) }])).toMatchObject([{ energy: n, objective: n }]);
});

test('a variable that a loop name stands for is compared with every key', () => {
  const spec = {
    params,
    variables: { at: { shape: [8], domain: `0..${N - 1}` } },
    minimize: 'sum(b for v in at for a, b in edges if a == v)',
  };
  const at = times(8, () => below(N));
  const expected = sum(at.flatMap((v) => edges.filter(([a]) => a === v).map(([, b]) => b)));
  expect(encode(compile(spec, { encoding: 'one-hot' }), [{ at }])).toMatchObject([
    { energy: expected, objective: expected },
  ]);
});

test('a list that an earlier condition spares is not made', () => {
  const spec = {
    params: { size: times(40, (k) => (k < 4 ? 5 : 3e6)) },
    variables: { x: { shape: [40], domain: 'binary' } },
    minimize: 'sum(x[k] for v in range(10) for k in range(40) if size[k] < 100 and v in range(size[k]))',
  };
  expect(encode(compile(spec), [{ x: times(40, () => 1) }])).toMatchObject([{ energy: 20, objective: 20 }]);
});

test.each([
  ['edges[k] == v', 'wrong-type'],
  ['x[k + 1] * (k == v)', 'index-out-of-range'],
  ['edges[k + 1][0] == v', 'index-out-of-range'],
  ['edges[k][0] == names[v + 1]', 'index-out-of-range'],
])('`if %s` is still an error', (condition, code) => {
  const minimize = `sum(x[k] for v in range(n) for k in range(m) if ${condition})`;
  expect(reportsOf({ params, variables: { x: { shape: [M], domain: 'binary' } }, minimize })).toMatchObject([{ code }]);
});
