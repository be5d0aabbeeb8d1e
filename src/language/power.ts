import { LIMITS } from '../diagnostics/limits.js';
import { Fault } from './fault.js';
import { compare, formatNum, fromDouble, multiply, type Num, parts, ratio, toDouble, tooLong } from './number.js';

const bitLength = (n: bigint): number => (n < 0n ? -n : n).toString(2).length;

/** By remainder: 1 where a square can leave it. That rules out 14 numbers in 15. */
const MODULUS = 720n;
const SQUARES = new Uint8Array(Number(MODULUS));
for (let root = 0; root < SQUARES.length; root++) SQUARES[(root * root) % SQUARES.length] = 1;

/** The whole number whose `degree`-th power is `n`, if there is one. Newton's method, from above. */
function wholeRoot(n: bigint, degree: bigint): bigint | undefined {
  if (n < 2n) return n;
  if (degree === 2n && !SQUARES[Number(n % MODULUS)]) return undefined;
  if (degree >= bitLength(n)) return undefined;
  let root = 1n << (BigInt(bitLength(n)) / degree + 1n);
  for (;;) {
    const next = ((degree - 1n) * root + n / root ** (degree - 1n)) / degree;
    if (next >= root) return root ** degree === n ? root : undefined;
    root = next;
  }
}

/** `base ** exponent`, when that is rational. */
export function rationalPower(base: Num, exponent: Num): Num | undefined {
  const [times, degree] = parts(exponent);
  if (degree !== 1n && compare(base, 0) < 0) {
    throw new Fault('undefined-operation', `the negative number ${formatNum(base)} has no real root`);
  }
  const rootOf = (part: bigint): bigint | undefined => (degree === 1n ? part : wholeRoot(part, degree));
  const n = rootOf(parts(base)[0]);
  const d = n === undefined ? n : rootOf(parts(base)[1]);
  if (n === undefined || d === undefined) return undefined;
  const size = times < 0n ? -times : times;
  const bits = Math.max(bitLength(n), bitLength(d)) - 1;
  if (bits * Number(size) > LIMITS.numberBits) throw tooLong();
  // Powers of 0, 1 and -1 depend only on the exponent's parity, however long it is.
  const steps = bits === 0 && size > 2n ? 2n - (size % 2n) : size;
  return times < 0n ? ratio(d ** steps, n ** steps) : ratio(n ** steps, d ** steps);
}

export function power(base: Num, exponent: Num): Num {
  if (exponent === 2) return multiply(base, base);
  const exact = rationalPower(base, exponent);
  if (exact !== undefined) return exact;
  const [x, y] = [toDouble(base), toDouble(exponent)];
  return fromDouble(y === 0.5 ? Math.sqrt(x) : x ** y);
}
