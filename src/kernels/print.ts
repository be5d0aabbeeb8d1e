// Terms as ASCII. Text goes out in words of four bytes, and the next word overwrites what was too much.
import { addressOf, type Int, int, oneIf, type Real, real, setInt, setReal, wholeOf } from './memory.js';

/** The first words of the memory. A mark of at most three characters is followed by its length. */
export enum Printing {
  Between,
  Middle = Between + 2,
  /** The address of what follows each term, and its length. */
  Joint = Middle + 2,
  /** At 2n: the digits of n < 10,000; and at 2n + 1, their count. Then the same with leading zeros. */
  Digits = Joint + 2,
  Qubits,
  Coefficients,
  Text,
  /** The address after the text. */
  Stop,
  End,
}

const PADDED: Int = 10_000;
const MINUS: Int = 0x2d;
const POINT: Int = 0x2e;
const ZERO: Int = 0x30;

export function fillDigits(): void {
  const digits = addressOf(Printing.Digits);
  for (let n = 0; n < PADDED; n++) {
    let word = 0;
    for (let k = 0, rest = n; k < 4; k++, rest = (rest / 10) | 0) word = (word << 8) | (ZERO + (rest % 10));
    const length = 1 + oneIf(n > 9) + oneIf(n > 99) + oneIf(n > 999);
    setInt(digits, 2 * n, word >> (32 - 8 * length));
    setInt(digits, 2 * n + 1, length);
    setInt(digits, 2 * (PADDED + n), word);
    setInt(digits, 2 * (PADDED + n) + 1, 4);
  }
}

/** @inline */
function putGroup(digits: Int, at: Int, group: Int): Int {
  setInt(at, 0, int(digits, 2 * group));
  return at + int(digits, 2 * group + 1);
}

/** For n < 10^8. Lengths are too mixed for a branch to predict, so a high group of 0 is written over. @inline */
function putShort(digits: Int, at: Int, n: Int): Int {
  const high = (n / 10_000) | 0;
  const some = -high >> 31;
  setInt(at, 0, int(digits, 2 * high));
  return putGroup(digits, at + (int(digits, 2 * high + 1) & some), n - 10_000 * high + (PADDED & some));
}

/** For 10^4 ≤ n < 10^8. @inline */
function putLong(digits: Int, at: Int, n: Int): Int {
  const high = (n / 10_000) | 0;
  const end = putGroup(digits, at, high);
  setInt(end, 0, int(digits, 2 * (PADDED + n - 10_000 * high)));
  return end + 4;
}

/** For a whole number below 10^12. */
function putWhole(digits: Int, at: Int, size: Real): Int {
  if (size < 1e8) return putShort(digits, at, wholeOf(size));
  const high = Math.floor(size / 1e4);
  return putGroup(digits, putShort(digits, at, wholeOf(high)), PADDED + wholeOf(size - high * 1e4));
}

/** The position after a number with at most 15 digits, of which 6 are decimals; else 0. It follows `putFraction`. */
function putOther(digits: Int, start: Int, size: Real): Int {
  const whole = Math.floor(size);
  if (whole === size) return size < 1e12 ? putWhole(digits, start, size) : 0;
  const millionths = Math.floor(size * 1e6 + 0.5);
  if (!(size < 1e9) || millionths / 1e6 !== size) return 0;
  let at = putWhole(digits, start, whole);
  setInt(at, 0, POINT);
  const decimals = 100 * wholeOf(millionths - whole * 1e6);
  at = putGroup(digits, at + 1, PADDED + ((decimals / 10_000) | 0));
  if (decimals % 10_000 > 0) at = putGroup(digits, at, PADDED + (decimals % 10_000));
  while ((int(at - 1, 0) & 0xff) === ZERO) at--;
  return at;
}

/**
 * Most terms are pairs with a short whole coefficient. Prints those from `first` on that have the same first qubit, and
 * gives the term after them. The row's index and its mark are copied as the eight bytes of a real, and the joint as two.
 */
function printRow(first: Int, count: Int, scale: Real): Int {
  const digits = addressOf(Printing.Digits);
  const qubits = addressOf(Printing.Qubits);
  const coefficients = addressOf(Printing.Coefficients);
  const middleLength = int(0, Printing.Middle + 1);
  const signed = int(0, Printing.Middle) | (MINUS << (8 * middleLength));
  const joint = real(addressOf(Printing.Joint), 0);
  const jointEnd = real(addressOf(Printing.Joint), 1);
  const jointLength = int(0, Printing.Joint + 1);
  const row = int(qubits, 2 * first);
  if (row >= 10_000_000) return first;
  let at = int(0, Printing.Stop);
  const leadLength = putShort(digits, at, row) + 1 - at;
  setInt(at + leadLength - 1, 0, int(0, Printing.Between));
  const lead = real(at, 0);
  let t = first;
  for (; t < count && int(qubits, 2 * t) === row; t++) {
    const value = scale * real(coefficients, t);
    const whole = wholeOf(value);
    const column = int(qubits, 2 * t + 1);
    if (value - whole !== 0 || column >= 100_000_000) break;
    const sign = whole >> 31;
    const size = (whole ^ sign) - sign;
    if (size < 0) break;
    setReal(at, 0, lead);
    at = column < 10_000 ? putGroup(digits, at + leadLength, column) : putLong(digits, at + leadLength, column);
    setInt(at, 0, signed);
    at += middleLength - sign;
    if (size < 100_000_000) at = putShort(digits, at, size);
    else at = putGroup(digits, putLong(digits, at, (size / 10_000) | 0), PADDED + (size % 10_000));
    setReal(at, 0, joint);
    setReal(at, 1, jointEnd);
    at += jointLength;
  }
  setInt(0, Printing.Stop, at);
  return t;
}

/** Gives how many terms `printRow` can print. */
function printPairs(count: Int, scale: Real): Int {
  let t = 0;
  for (let before = -1; t > before && t < count; t = printRow(t, count, scale)) before = t;
  return t;
}

/** Prints up to `count` terms, each followed by the joint, and gives how many came before one that it cannot print. */
export function printTerms(count: Int, order: Int, scale: Real): Int {
  const digits = addressOf(Printing.Digits);
  const coefficients = addressOf(Printing.Coefficients);
  const between = int(0, Printing.Between);
  const betweenLength = int(0, Printing.Between + 1);
  const middleLength = int(0, Printing.Middle + 1);
  const signed = int(0, Printing.Middle) | (MINUS << (8 * middleLength));
  const joint = addressOf(Printing.Joint);
  const jointLength = int(0, Printing.Joint + 1);
  setInt(0, Printing.Stop, addressOf(Printing.Text));
  let t = order === 2 && betweenLength === 1 && jointLength <= 16 ? printPairs(count, scale) : 0;
  let stop = int(0, Printing.Stop);
  for (let next = addressOf(Printing.Qubits) + 4 * order * t; t < count; t++) {
    const last = next + 4 * order - 4;
    const highest = int(last, 0);
    if (highest >= 100_000_000) break;
    let at = stop - betweenLength;
    for (; next <= last; next += 4) {
      at += betweenLength;
      at = highest < 10_000 ? putGroup(digits, at, int(next, 0)) : putShort(digits, at, int(next, 0));
      setInt(at, 0, between);
    }
    setInt(at, 0, signed);
    const value = scale * real(coefficients, t);
    const size = Math.abs(value);
    at += middleLength + oneIf(value < 0);
    at = size < 1e8 && Math.floor(size) === size ? putShort(digits, at, wholeOf(size)) : putOther(digits, at, size);
    if (at === 0) break;
    setInt(at, 0, int(joint, 0));
    for (let k = 4; k < jointLength; k += 4) setInt(at + k, 0, int(joint + k, 0));
    stop = at + jointLength;
  }
  setInt(0, Printing.Stop, stop);
  return t;
}
