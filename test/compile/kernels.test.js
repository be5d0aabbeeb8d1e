// The kernels, as WebAssembly and as they stand, against plain sums and JavaScript's own spelling.
import { describe, expect, test } from 'vitest';
import { Writer } from '../../src/emit/writer.ts';
import { Couplings } from '../../src/polynomial/couplings.ts';
import { PairSum } from '../../src/polynomial/pair-sum.ts';
import { sourceOf } from '../../src/polynomial/pair-tables.ts';
import { ascending, below, tally, times } from './tally.js';

const WIDTHS = [5, 3];
const small = () => (below(9) - 4) / 4;

/** Words of the two widths take turns, `stride` qubits apart. */
function randomParts(size, stride, counts) {
  const plain = tally();
  const couplings = new Couplings(size, 0);
  for (const pair of times(counts.loose, () => ascending(2, size)).filter(({ length }) => length === 2)) {
    const value = small() + (counts.offset ?? 0);
    couplings.add(value, ...pair);
    plain.add(pair, value);
  }
  const copied = times(counts.copied, (k) => {
    const kinds = [k % 2, (k >> 1) % 2];
    const widths = kinds.map((kind) => WIDTHS[kind]);
    const places = times(8, () => widths.map(below));
    const coefficients = places.map(small);
    const words = times(60, () => kinds.map((kind) => stride * (2 * below(size / stride / 2) + kind)));
    const firsts = words.filter(([first, second]) => first < second);
    const scales = firsts.map(small);
    for (const [copy, [first, second]] of firsts.entries()) {
      for (const [t, [a, b]] of places.entries()) plain.add([first + a, second + b], scales[copy] * coefficients[t]);
    }
    const pattern = { widths, places: Int32Array.from(places.flat()), coefficients: Float64Array.from(coefficients) };
    return { pattern, firsts: firsts.flat(), scales };
  });
  const squares = times(counts.squares, () => {
    const qubits = ascending(90, size);
    const [scale, coefficients] = [small() || 1, qubits.map(small)];
    for (const t of qubits.keys()) {
      for (let s = 0; s < t; s++) plain.add([qubits[s], qubits[t]], 2 * scale * coefficients[s] * coefficients[t]);
    }
    return { scale, qubits: Int32Array.from(qubits), coefficients: Float64Array.from(coefficients) };
  });
  return { plain, parts: { size, loose: [sourceOf(couplings.merge())], copied, squares } };
}

describe.each([
  ['compiled', true],
  ['plain', false],
])('%s kernels', (_, compiled) => {
  describe.each([
    ['one square', 200, 5, { loose: 0, copied: 0, squares: 1 }],
    ['no square', 100, 5, { loose: 500, copied: 6, squares: 0 }],
    ['values that need doubles', 300, 5, { loose: 900, copied: 2, squares: 0, offset: 2 ** 25 }],
    ['dense rows', 100, 5, { loose: 500, copied: 6, squares: 3 }],
    ['nearly all pairs', 60, 5, { loose: 4000, copied: 3, squares: 2 }],
    ['rows with far partners', 60_000, 1500, { loose: 500, copied: 6, squares: 3 }],
  ])('on %s', (_, size, stride, counts) => {
    const { plain, parts } = randomParts(size, stride, counts);
    const terms = plain.terms();

    test('merge, count and weigh the couplings', () => {
      const sum = new PairSum(parts, compiled);
      const mass = terms.reduce((total, [, value]) => total + Math.abs(value), 0);
      expect(sum.isEmpty).toBe(false);
      expect(sum.survey()).toEqual({ count: terms.length, mass });
      plain.expectIn(sum);
    });

    test("profile each qubit's couplings", () => {
      const groupings = [(qubit) => qubit - (qubit % 5), (qubit) => qubit % 7];
      const rows = times(size, () => []);
      for (const [[a, b], value] of terms) {
        rows[a].push([b, value]);
        rows[b].push([a, value]);
      }
      const total = (values) => values.reduce((sum, value) => sum + value, 0);
      const met = (qubit, groupOf) => {
        const largest = new Map();
        for (const [other, value] of rows[qubit])
          largest.set(groupOf(other), Math.max(largest.get(groupOf(other)) ?? 0, value));
        largest.delete(groupOf(qubit));
        return total([...largest.values()]);
      };
      const wanted = rows.flatMap((row, qubit) => [
        total(row.map(([, value]) => value)),
        total(row.map(([, value]) => Math.max(0, -value))),
        Math.min(...groupings.map((groupOf) => met(qubit, groupOf))),
      ]);
      const tables = groupings.map((groupOf) => Int32Array.from(times(size, groupOf)));
      const found = new PairSum(parts, compiled).profile(tables);
      // Each square is bounded apart from the rest.
      const isExact = counts.squares === 0 || counts.squares + counts.loose + counts.copied === 1;
      const isRight = (value, k) => (isExact || k % 3 === 0 ? found[k] === value : found[k] >= value);
      expect(wanted.findIndex((value, k) => !isRight(value, k))).toBe(-1);
    });

    test.each([
      ['squares', { loose: 0, copied: 0, squares: 2 }],
      ['loose couplings', { loose: 300, copied: 0, squares: 1, offset: 2 ** 26 }],
      ['copies', { loose: 30, copied: 1, squares: 0 }],
    ])('build on the tables of a profile, with more %s', (_, more) => {
      const [base, added] = [new PairSum(parts, compiled), randomParts(size, stride, more)];
      base.profile([Int32Array.from(times(size, (qubit) => qubit))]);
      const joined = ['loose', 'copied', 'squares'].map((key) => [key, [...parts[key], ...added.parts[key]]]);
      for (const [pair, value] of terms) added.plain.add(pair, value);
      added.plain.expectIn(new PairSum({ size, ...Object.fromEntries(joined) }, compiled, base));
    });
  });

  test('drop what rounding leaves of couplings that cancel', () => {
    const square = (scale) => ({ scale, qubits: Int32Array.of(0, 1), coefficients: Float64Array.of(1, 1) });
    const parts = { size: 2, loose: [], copied: [], squares: [0.1, 0.2, -0.3].map(square) };
    expect(new PairSum(parts, compiled).isEmpty).toBe(true);
  });

  test('serve two readers at once', () => {
    const sum = new PairSum(randomParts(300, 5, { loose: 0, copied: 2, squares: 3 }).parts, compiled);
    const alone = Array.from(sum.pieces(), ({ coefficients }) => coefficients.join());
    const disturbed = Array.from(sum.pieces(), ({ coefficients }) => [...sum.pieces()] && coefficients.join());
    expect(alone.length).toBeGreaterThan(1);
    expect(disturbed).toEqual(alone);
  });
});

describe.each([1, 2, 3])('a long block of order %i is spelt as JavaScript spells it', (order) => {
  const sized = (digits) => below(10 ** (1 + below(digits)));
  const signed = (digits) => sized(digits) - sized(digits) || 1;
  test.each([
    ['short whole numbers', 7, () => signed(8)],
    ['long whole numbers', 8, () => signed(12)],
    ['decimals', 8, () => signed(14) / 1e6],
    ['anything', 9, (t) => signed(15) / (t % 700 ? 1 : 7)],
  ])('with %s', (_, digits, coefficient) => {
    const terms = times(5000, (t) => [times(order, () => sized(digits)).sort((a, b) => a - b), coefficient(t)]);
    const qubits = Int32Array.from(terms.flatMap(([indices]) => indices));
    const block = { order, qubits, coefficients: Float64Array.from(terms, ([, value]) => value) };
    const chunks = [];
    const out = new Writer((chunk) => chunks.push(Buffer.from(chunk)), 'json');
    out.terms(block, { open: '[[', between: ',', middle: '],', close: ']' }, ',').flush();
    expect(`[${Buffer.concat(chunks)}]`).toBe(JSON.stringify(terms));
  });
});
