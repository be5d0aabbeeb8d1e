import type { Real } from './memory.js';

/** 2^-51 */
const NOISE: Real = 4.440892098500626e-16;

/** Whether `sum` is zero, or only what rounding left of parts whose sizes add up to `mass`. @inline */
export function cancels(sum: Real, mass: Real): boolean {
  return Math.abs(sum) <= mass * NOISE && (sum === 0 || Math.floor(sum) !== sum);
}
