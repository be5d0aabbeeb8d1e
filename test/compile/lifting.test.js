// Rows with products inside, as QUBOs, against the plain meaning of each model.
import { expect, test } from 'vitest';
import { compile } from '../../src/index.ts';
import { expectExact, range } from './support.js';
import { below, times } from './tally.js';

const QUBO = { maxOrder: 2, basis: 'binary' };
const RELATIONS = { '>=': (a, b) => a >= b, '<=': (a, b) => a <= b, '==': (a, b) => a === b };
const largest = ({ terms }) => Math.max(...terms.map(([, coefficient]) => Math.abs(coefficient)));

/** Two switched amounts that must meet a load, at a cost that has the same products. */
function switched(relation, encoding) {
  const [rate, price, curve] = [times(2, () => 1 + below(3)), times(2, () => below(19) - 9), below(3) - 1];
  const [fixed, load] = [below(9) - 4, rate[0] * (1 + below(3)) + rate[1] * below(2)];
  const spec = {
    params: { rate, price },
    variables: { on: { shape: [2], domain: 'binary' }, p: { shape: [2], domain: '0..3', encoding } },
    minimize: `sum(on[g] * (${fixed} + price[g] * p[g] + ${curve} * p[g] ** 2) for g in range(2))`,
    constraints: { load: `sum(rate[g] * on[g] * p[g] for g in range(2)) ${relation} ${load}` },
  };
  const cost = (...values) => {
    const total = (of) => [0, 1].reduce((sum, g) => sum + values[g] * of(g, values[2 + g]), 0);
    const isMet = RELATIONS[relation](
      total((g, p) => rate[g] * p),
      load,
    );
    return isMet ? total((g, p) => fixed + price[g] * p + curve * p * p) : null;
  };
  return [spec, [range(0, 1), range(0, 1), range(0, 3), range(0, 3)], cost];
}

test.each(['binary', 'domain-wall', 'unary'])('switched amounts in %s keep both promises', (encoding) => {
  for (let round = 0; round < 6; round++)
    for (const relation of Object.keys(RELATIONS)) expectExact(...switched(relation, encoding), QUBO);
});

test('rows of products of bits keep both promises', () => {
  for (let round = 0; round < 40; round++) {
    const products = times(4, () => [below(6), below(6), below(15) - 5]).filter(([a, b, c]) => a !== b && c !== 0);
    const [prices, state] = [times(6, () => below(9) - 4), times(6, () => below(2))];
    const activity = (x) => products.reduce((sum, [a, b, c]) => sum + c * x[a] * x[b], x[0]);
    const [relation, bound] = [Object.keys(RELATIONS)[round % 3], activity(state)];
    const spec = {
      params: { prices },
      variables: { x: { shape: [6], domain: 'binary' } },
      minimize: 'sum(prices[k] * x[k] for k in range(6)) - 3 * x[1] * x[2] * x[3]',
      constraints: {
        row: `${['x[0]', ...products.map(([a, b, c]) => `${c} * x[${a}] * x[${b}]`)].join(' + ')} ${relation} ${bound}`,
      },
    };
    const cost = (...x) =>
      RELATIONS[relation](activity(x), bound)
        ? prices.reduce((sum, price, k) => sum + price * x[k], -3 * x[1] * x[2] * x[3])
        : null;
    expectExact(
      spec,
      times(6, () => [0, 1]),
      cost,
      QUBO,
    );
  }
});

test("an ancilla's weight does not grow with the length of its row", () => {
  const rowOf = (length) => ({
    variables: {
      on: { shape: [length], domain: 'binary' },
      p: { shape: [length], domain: '0..7', encoding: 'binary' },
    },
    constraints: { load: `sum(on[g] * p[g] for g in range(${length})) == 9` },
  });
  const [short, long] = [4, 40].map((length) => compile(rowOf(length), QUBO));
  expect(long.qubits.length).toBe(40 * 7);
  expect(largest(long)).toBe(largest(short));
});
