// Loops run in batches and share templates. Whatever their spelling, they must mean what the plain evaluator says.
import { describe, expect, test } from 'vitest';
import { passesOf } from '../../src/compile.ts';
import { compile, encode } from '../../src/index.ts';
import { parseInput } from '../../src/parse/parse.ts';
import { seededRandom } from '../../src/polynomial/random.ts';
import { DEFAULT_SETTINGS } from '../../src/settings.ts';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 120);
const FIRST = Number(process.env.PROPERTY_SEED ?? 0);
const N = 5;
const NAMES = ['ann', 'bo', '7', 'di', 'ed'];
const times = (length, make) => Array.from({ length }, (_, k) => make(k));

/** Each binds `i` and `j` to numbers below N. */
const LOOPS = [
  'i in range(n) for j in range(n)',
  'i in range(n) for j in range(i)',
  'i in range(n - 1, -1, -2) for j in range(i, n)',
  'i, j in edges',
  'i, j in combinations(range(n), 2)',
  'i, j in zip(first, second)',
  'i, row in enumerate(near) for j in row',
  'e in edges for i in e[:1] for j in [e[1], 0]',
  '(i, j), _ in zip(edges, edges)',
  'i in range(n) for j in range(n) if [i, j] in edges or i == j',
  'i in range(n) if i != 2 and w[i] > 0 for j in near[i]',
  'i in range(n) for j in range(n) if sqrt((fine[i] - fine[j]) ** 2 + (w[i] - w[j]) ** 2) < 2',
  'i in range(n) for j in range(n) if fine[i] + 0.1 + 0.2 <= fine[j] + 0.3',
  'i in range(n) for j in range(n) if fine[i] / 3 * 3 + 1e-20 * i > fine[j]',
  'i, j in edges if x[i] != x[j]',
  'i in range(n) if x[i] for j in near[i]',
  'k in range(5000) for i in [k % n] for j in [k // 7 % n] if k % 6 == 0',
];
const CONSTANTS = [
  ...'i j 3 0.5 w[i] d[i,j] d[j][i] fine[i] (i-j) (i<j) len(near[i]) sum(w) max(d[i]) price[names[i]]'.split(' '),
  ...'abs(w[i]-w[j]) min(i,j,3) (i*j%4) (w[j]//0.3) (d[i,j]/4) (w[i]/(j+1)) w[j]**2 sqrt(i+j) twice(i) (0<i<=j)'.split(
    ' ',
  ),
  ...'exp(-fine[i]*j) log(fine[i]+j) sin(fine[i]-j) cos(w[i]/(j+1)) (fine[i]+j)**0.5 max(fine[i]*3,fine[j]/3)'.split(
    ' ',
  ),
  ...'round(fine[i]-fine[j]+2.5) floor(3*fine[i]/fine[j]%7) ceil(fine[i]*0.7/fine[j]*10) int(w[i]*fine[j])'.split(' '),
  'sqrt(sum((fine[i] * t - fine[j] * t) ** 2 for t in range(3)))',
  'sum(a * b for a, b in zip(d[i], d[j]))',
  'pair[names[i], j]',
  '(6 / (i - j) if i != j else 1)',
  '(i > 0 and w[i - 1] > 1)',
  'sum(d[i, t] for t in near[j])',
];
const VARIABLES = [
  ...'x[i] x[j] x[(i+1)%n] m[i,j%2] m[j][0] v[i] v[j] s[i] y on[names[j]] sum(m[i]) both(i,j) same(v[i],j) d[v[i],v[j]]'.split(
    ' ',
  ),
  ...'(v[i]==j) (v[i]!=v[j]) (x[i]<x[j]) max(x[i],x[j]) count(v,j) (1-x[i]) w[v[j]] same(x[i]+x[j],1) xor([x[i],x[j]])'.split(
    ' ',
  ),
  '(x[i] and not x[j])',
  '(i > 0 and x[i - 1])',
  'any(x[t] for t in near[i])',
  'all(x[t] != (t < j) for t in near[i])',
  'sum(w[t] * x[t] for t in near[j])',
  '(x[i] if i < j else 2 * x[j])',
  '(w[i] if x[j] else v[i])',
  '(6 / (i - j) if x[i] != x[j] else 0)',
];

function randomSpec(seed) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const pick = (items) => items[below(items.length)];
  const [c, v] = [() => pick(CONSTANTS), () => pick(VARIABLES)];
  const summand = () =>
    pick([
      () => `${c()} * ${v()}`,
      () => `${v()} * ${c()} * ${v()}`,
      () => `${c()} * (${v()} - ${c()} * ${v()})`,
      () => `(${v()} + ${v()} - ${c()}) ** 2 * ${c()}`,
      () => `-${v()} / 4 + ${c()}`,
    ])();
  const whole = () => pick(['1', '2', 'i', '(i<j)', 'len(near[i])']);
  const condition = () =>
    pick([
      () => `x[i] + ${pick(['x[j]', 'v[j]', 'm[i, 1]', 'sum(m[j])'])} <= ${whole()} + 1`,
      () => `i == j or v[i] != v[j] or ${pick(['x[i]', 'y'])}`,
      () => `all(x[t] + x[i] <= 1 + (t == i) + y for t in near[j])`,
      () => `x[i] <= y + x[j] if i < j else sum(x[t] for t in near[i]) <= ${whole()} + 1`,
    ])();
  const edges = times(9, () => [below(N), below(N)]);
  const params = {
    n: N,
    edges,
    first: edges.map(([a]) => a),
    second: edges.map(([, b]) => b),
    near: times(N, () => times(below(4), () => below(N))),
    w: times(N, () => (below(60) - 20) / 10),
    fine: times(N, random),
    d: times(N, () => times(N, () => below(9))),
    names: NAMES,
    price: Object.fromEntries(NAMES.map((name) => [name, below(9) / 4])),
    pair: Object.fromEntries(NAMES.flatMap((name) => times(N, (j) => [`${name},${j}`, below(9)]))),
  };
  const spec = {
    params,
    let: { 'twice(a)': '2 * w[a]', 'both(a, b)': 'x[a] * x[b]', 'same(a, b)': 'a == b' },
    variables: {
      x: { shape: [N], domain: 'binary' },
      m: { shape: [N, 2], domain: 'binary' },
      v: { shape: [N], domain: '0..2' },
      s: { shape: [N], domain: 'spin' },
      y: 'binary',
      on: { for: 'p in names', domain: 'binary' },
    },
    minimize: times(2, () => `sum(${summand()} for ${pick(LOOPS)})`).join(' - '),
    constraints: seed % 2 ? {} : { rule: { for: pick(LOOPS.slice(0, -1)), require: condition() } },
  };
  const state = () => ({
    x: times(N, () => +(below(3) === 0)),
    m: times(N, () => [below(2), below(2)]),
    v: times(N, () => below(3)),
    s: times(N, () => 2 * below(2) - 1),
    y: below(2),
    on: Object.fromEntries(NAMES.map((name) => [name, below(2)])),
  });
  return { spec, states: times(6, state) };
}

test('random loops have the energy that the plain evaluator gives, and a penalty just where it finds a violation', () => {
  const seen = { feasible: 0, infeasible: 0 };
  for (let seed = FIRST; seed < FIRST + RUNS; seed++) {
    const { spec, states } = randomSpec(seed);
    const context = `seed ${seed}: ${spec.minimize} ${JSON.stringify(spec.constraints)}`;
    let samples;
    try {
      samples = encode(compile(spec, { encoding: 'one-hot', basis: 'binary', effort: 0.01 }), states);
    } catch (error) {
      throw new Error(`${context}: ${error.message}`);
    }
    for (const { energy, objective, feasible } of samples) {
      if (feasible) expect(Math.abs(energy - objective), context).toBeLessThan(1e-6 + 1e-9 * Math.abs(objective));
      else expect(energy - objective, context).toBeGreaterThan(1e-4);
      seen[feasible ? 'feasible' : 'infeasible']++;
    }
  }
  expect(seen.infeasible).toBeGreaterThan(RUNS / 10);
  expect(seen.feasible).toBeGreaterThan(RUNS);
});

test.each([
  ['t[i] - t[j]', (i, j) => i - j],
  ['max(0, t[i] - t[j] - 3)', (i, j) => Math.max(0, i - j - 3)],
  ['sum(t[i] - t[j] for c in range(2))', (i, j) => 2 * (i - j)],
  ['sum((i + 1) / (j + 1) * (j + 1) for c in range(2))', (i) => 2 * (i + 1)],
  ['max(0, t[i] / 7 - t[j] / 7)', (i, j) => (i - j) / 7],
])('the coefficient %s loses nothing to cancellation', (text, coefficient) => {
  const spec = {
    let: { t: '[10 ** 17 + i for i in range(30)]' },
    variables: { x: { shape: [30], domain: 'binary' } },
    minimize: `sum((${text}) * x[i] * x[j] for i in range(30) for j in range(i))`,
  };
  const states = times(29, (k) => ({ x: times(30, (i) => Number(i === 29 || i === k)) }));
  const energies = encode(compile(spec, { basis: 'binary' }), states).map(({ energy }) => energy);
  expect(energies).toEqual(times(29, (k) => coefficient(29, k)));
});

function flat(spec) {
  const model = parseInput({ name: 'a.json', text: JSON.stringify(spec) }, { warn() {} });
  return passesOf(model, DEFAULT_SETTINGS, () => {}).flatten.run();
}

describe('however it is spelt', () => {
  const n = 60;
  const base = {
    params: {
      n,
      d: times(n, (i) => times(n, (j) => (i === j ? 0 : 1 + ((i * j) % 97) / 4))),
      names: times(n, (i) => `p${i}`),
    },
    let: { 'term(i, j)': 'd[i, j] * x[i] * x[j]' },
    variables: { x: { shape: [n], domain: 'binary' } },
  };
  const over = (summand) => `sum(${summand} for i in range(n) for j in range(n))`;
  const { terms } = compile({ ...base, minimize: over('d[i, j] * x[i] * x[j]') });

  test.each([
    over('x[j] * d[i][j] * x[i]'),
    over('term(i, j)'),
    over('(d[i, j] if x[i] and x[j] else 0)'),
    over('(x[i] * x[j] * d[i, j] if i != j else 0)'),
    over('2 * x[i] * x[j] * d[i, j] / 2'),
    'sum(x[i] * sum(d[i, j] * x[j] for j in range(n)) for i in range(n))',
    'sum(d[i, j] for i in range(n) for j in range(n) if x[i] and x[j])',
    'sum(c * a * b for row, a in zip(d, x) for c, b in zip(row, x))',
    'x @ d @ x',
  ])('%s is a few templates, and the same Hamiltonian', (minimize) => {
    expect(flat({ ...base, minimize }).cost.templates.count).toBeLessThanOrEqual(3);
    expect(compile({ ...base, minimize }).terms).toEqual(terms);
  });

  test.each([
    { for: 'i, j in combinations(range(n), 2)', require: 'x[i] + x[j] <= 1' },
    'all(x[j] + x[i] <= 1 for i in range(n) for j in range(i))',
    'all(all(not (x[i] and x[j]) for j in range(i)) for i in range(n))',
  ])('%j is one template', (apart) => {
    const { rows } = flat({ ...base, constraints: { apart } });
    expect([rows.count, rows.templates.count]).toEqual([(n * (n - 1)) / 2, 1]);
  });
});

test('an expression with more operands than there are columns still has its value', () => {
  const long = times(1500, (k) => `(i + ${k}) % 7`).join(' + ');
  const spec = {
    variables: { x: { shape: [3], domain: 'binary' } },
    minimize: `sum((${long}) * x[i] for i in range(3))`,
  };
  const [{ energy, objective }] = encode(compile(spec), [{ x: [1, 0, 1] }]);
  expect(energy).toBe(objective);
});

test('an error in a late turn names that turn', () => {
  const spec = { params: { w: times(3000, (k) => k) }, variables: { x: 'binary' } };
  const notesOf = (minimize) => {
    try {
      compile({ ...spec, minimize });
    } catch (error) {
      return [error.diagnostics[0].code, ...error.diagnostics[0].notes];
    }
  };
  expect(notesOf('sum(w[i + j] * x for i in range(3000) for j in range(2))')).toEqual([
    'index-out-of-range',
    'with j = 1',
    'with i = 2999',
  ]);
  expect(notesOf('sum(x / (i - 2500) for i in range(3000))')).toEqual(['undefined-operation', 'with i = 2500']);
});
