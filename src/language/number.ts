import { LIMITS } from '../diagnostics/limits.js';
import { Fault } from './fault.js';

/** A fraction in lowest terms with a positive denominator. Never a safe integer: those are plain numbers. */
export class Rational {
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}
}

/** An exact number. A plain number stands for its shortest decimal, so the data's 0.1 is one tenth. */
export type Num = number | Rational;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const HUGE = 1n << BigInt(LIMITS.numberBits);
const [LEAST_SAFE, LEAST_HUGE] = [-SAFE, -HUGE];
const { isSafeInteger } = Number;

export const isNum = (value: unknown): value is Num => typeof value === 'number' || value instanceof Rational;

function bigGcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first < 0n ? -first : first, second < 0n ? -second : second];
  while (b > SAFE || (b !== 0n && a > SAFE)) [a, b] = [b, a % b];
  return b === 0n ? a : BigInt(smallGcd(Number(a), Number(b)));
}

function smallGcd(first: number, second: number): number {
  let a = Math.abs(first);
  let b = Math.abs(second);
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/** The denominators of decimals and doubles, and of their sums and products, mostly divide this. */
const DECIMAL = 10n ** 128n;
const POWERS_OF_FIVE = [5n ** 8n, 5n ** 3n, 5n];
/** Euclid's algorithm takes few steps below this. */
const SHORT = 1n << 20n;

/** The greatest common divisor. Under a decimal denominator only twos and fives can be in it, which takes far fewer steps. */
function commonFactor(numerator: bigint, denominator: bigint): bigint {
  if (denominator < SHORT || DECIMAL % denominator !== 0n) return bigGcd(numerator, denominator);
  const bits = numerator | denominator;
  let common = bits & -bits;
  if (numerator % 5n !== 0n) return common;
  for (const power of POWERS_OF_FIVE)
    for (let next = common * power; denominator % next === 0n && numerator % next === 0n; next *= power) common = next;
  return common;
}

export function ratio(numerator: bigint, denominator: bigint): Num {
  if (denominator === 0n) throw new Fault('undefined-operation', 'division by zero');
  if (denominator < 0n) return ratio(-numerator, -denominator);
  const common = denominator === 1n ? 1n : commonFactor(numerator, denominator);
  const n = common === 1n ? numerator : numerator / common;
  const d = common === 1n ? denominator : denominator / common;
  if (d === 1n && n <= SAFE && n >= LEAST_SAFE) return Number(n);
  if (d > HUGE || n > HUGE || n < LEAST_HUGE) throw tooLong();
  return new Rational(n, d);
}

export const tooLong = (): Fault => new Fault('over-limit', `a number here needs more than ${LIMITS.numberBits} bits`);

/** The exact value of a decimal such as `-1.25e-3`. */
export function parseDecimal(text: string): Num {
  const [digits, exponent = '0'] = text.toLowerCase().split('e');
  const [whole, fraction = ''] = digits.split('.');
  const shift = Number(exponent) - fraction.length;
  if ((Math.abs(shift) + digits.length) * Math.log2(10) > LIMITS.numberBits) throw tooLong();
  const scale = 10n ** BigInt(Math.abs(shift));
  const integer = BigInt(whole + fraction);
  return shift < 0 ? ratio(integer, scale) : ratio(integer * scale, 1n);
}

/** The exact binary value of a double: what an irrational result counts as. */
export function fromDouble(value: number): Num {
  if (!Number.isFinite(value)) throw new Fault('not-finite', 'the result is too large for a double');
  let [scaled, shift] = [value, 0];
  for (; !Number.isInteger(scaled); shift++) scaled *= 2;
  return shift === 0 ? ratio(BigInt(scaled), 1n) : new Rational(BigInt(scaled), 1n << BigInt(shift));
}

/** Of the decimals that were read last. Loops over pairs read each number of the data many times. */
const recentParts = new Map<number, readonly [bigint, bigint]>();
const MOST_RECENT = 1 << 14;

/** Numerator and denominator. */
export function parts(value: Num): readonly [bigint, bigint] {
  if (typeof value !== 'number') return [value.numerator, value.denominator];
  if (isSafeInteger(value)) return [BigInt(value), 1n];
  if (!Number.isFinite(value)) throw new Fault('not-finite', 'a number here is too large for a double');
  let found = recentParts.get(value);
  if (!found) {
    if (recentParts.size === MOST_RECENT) recentParts.clear();
    found = parts(parseDecimal(String(value)));
    recentParts.set(value, found);
  }
  return found;
}

/** The nearest double. */
export function toDouble(value: Num): number {
  if (typeof value === 'number') return value;
  const { numerator, denominator } = value;
  const size = numerator < 0n ? -numerator : numerator;
  if (size <= SAFE && denominator <= SAFE) return Number(numerator) / Number(denominator);
  // A quotient of at least 64 bits, its last bit set when inexact, rounds as the true value does.
  const shift = 72 - 4 * (size.toString(16).length - denominator.toString(16).length);
  const [n, d] = shift < 0 ? [size, denominator << BigInt(-shift)] : [size << BigInt(shift), denominator];
  const half = Math.trunc(shift / 2);
  const magnitude = Number((n / d) | (n % d === 0n ? 0n : 1n)) * 2 ** -half * 2 ** (half - shift);
  return numerator < 0n ? -magnitude : magnitude;
}

export function add(a: Num, b: Num): Num {
  if (typeof a === 'number' && typeof b === 'number' && isSafeInteger(a) && isSafeInteger(b) && isSafeInteger(a + b)) {
    return a + b;
  }
  if (a === 0) return b;
  if (b === 0) return a;
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  if (q % s === 0n) return ratio(p + r * (q / s), q);
  return s % q === 0n ? ratio(p * (s / q) + r, s) : ratio(p * s + r * q, q * s);
}

export const negate = (a: Num): Num => (typeof a === 'number' ? 0 - a : new Rational(-a.numerator, a.denominator));

export const subtract = (a: Num, b: Num): Num => add(a, negate(b));

export function multiply(a: Num, b: Num): Num {
  if (typeof a === 'number' && typeof b === 'number' && isSafeInteger(a) && isSafeInteger(b) && isSafeInteger(a * b)) {
    return a * b + 0;
  }
  if (a === 0 || b === 0) return 0;
  if (a === 1 || a === -1) return a === 1 ? b : negate(b);
  if (b === 1 || b === -1) return b === 1 ? a : negate(a);
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  return ratio(p * r, q * s);
}

export function divide(a: Num, b: Num): Num {
  if (typeof a === 'number' && typeof b === 'number' && isSafeInteger(a) && isSafeInteger(b) && a % b === 0) {
    return a / b + 0;
  }
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  return ratio(p * s, q * r);
}

/** Negative, zero or positive, as `a` is below, at or above `b`. */
export function compare(a: Num, b: Num): number {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : 0;
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  const difference = p * s - r * q;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

export function floor(a: Num): Num {
  if (typeof a === 'number') return Math.floor(a) + 0;
  const quotient = a.numerator / a.denominator;
  return ratio(a.numerator < quotient * a.denominator ? quotient - 1n : quotient, 1n);
}

export const ceil = (a: Num): Num => negate(floor(negate(a)));

export const abs = (a: Num): Num => (compare(a, 0) < 0 ? negate(a) : a);

export const least = (a: Num, b: Num): Num => (compare(a, b) <= 0 ? a : b);

export const greatest = (a: Num, b: Num): Num => (compare(a, b) >= 0 ? a : b);

export const isInteger = (a: Num): boolean => (typeof a === 'number' ? Number.isInteger(a) : a.denominator === 1n);

/** The largest number of which both are whole multiples; 0 only when both are. */
export function gcd(a: Num, b: Num): Num {
  if (typeof a === 'number' && typeof b === 'number' && isSafeInteger(a) && isSafeInteger(b)) return smallGcd(a, b);
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  return ratio(bigGcd(p * s, r * q), q * s);
}

/** Text that the language reads back as the same number: a decimal where one is exact, else `n/d`. */
export function formatNum(value: Num): string {
  if (typeof value === 'number') return String(value);
  const double = toDouble(value);
  if (Number.isFinite(double) && compare(double, value) === 0) return String(double);
  return value.denominator === 1n ? String(value.numerator) : `${value.numerator}/${value.denominator}`;
}
