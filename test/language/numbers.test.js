// Exact arithmetic, against fractions of BigInts that Euclid's algorithm reduces.
import { expect, test } from 'vitest';
import { add, divide, fromDouble, multiply, parts, ratio, subtract, toDouble } from '../../src/language/number.ts';
import { power } from '../../src/language/power.ts';
import { seededRandom } from '../../src/polynomial/random.ts';

const random = seededRandom(1);
const below = (bound) => BigInt(Math.floor(random() * bound));
const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
const reduced = (n, d) => [n, d].map((part) => part / (gcd(n, d) * (d < 0n ? -1n : 1n)));
/** Mostly twos and fives, as in the denominators of decimals. */
const smooth = () => 2n ** below(70) * 5n ** below(40) * [1n, 1n, 1n, 3n][below(4)];
const fraction = () => [(below(2e6) - 999_999n || 1n) * (random() < 0.5 ? 1n : smooth()), smooth()];

test('sums, products and quotients are in lowest terms', () => {
  for (let run = 0; run < 2000; run++) {
    const [[p, q], [r, s]] = [fraction(), fraction()];
    const [a, b] = [ratio(p, q), ratio(r, s)];
    expect([a, add(a, b), subtract(a, a), multiply(a, b), divide(a, b)].map(parts)).toEqual([
      reduced(p, q),
      reduced(p * s + r * q, q * s),
      [0n, 1n],
      reduced(p * r, q * s),
      reduced(p * s, q * r),
    ]);
  }
});

test('the root of a square is exact, and a double is a fraction in lowest terms', () => {
  for (let run = 0; run < 500; run++) {
    const [p, q] = fraction();
    expect(parts(power(ratio(p * p, q * q), 0.5))).toEqual(reduced(p < 0n ? -p : p, q));
    const double = Number(p) / Number(q);
    const [n, d] = parts(fromDouble(double));
    expect([gcd(n, d), toDouble(ratio(n, d))]).toEqual([1n, double]);
  }
});
