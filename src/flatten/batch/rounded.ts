// Arithmetic on columns in doubles, with a running bound on the error. Only the cost's coefficients stay
// rounded. A comparison or a whole number is taken from doubles only where the error cannot change it.
import { isNum, toDouble } from '../../language/number.js';
import type { Batch, Column, Rounded } from './batch.js';

/** Twice the relative error of one operation. */
const EPSILON = 2 ** -52;
/** More than any operation loses where its result is too small for all the digits of a double. */
const UNDERFLOW = 2 ** -1000;

/** The relative error up to which a coefficient is taken from doubles. */
const TOLERANCE = 2 ** -44;

/** Of the double that is nearest to an exact number. */
export const errorOf = (value: number): number => EPSILON * Math.abs(value) + UNDERFLOW;

/** Whether cancellation has cost a value too many digits, or the exact one may be a whole number. */
export const isDoubtful = (value: number, error: number): boolean =>
  error > 4 * UNDERFLOW && (error > TOLERANCE * Math.abs(value) || Math.abs(value - Math.round(value)) <= error);

/** False if an item is no number. */
function fillDoubles(column: Column, values: Float64Array, size: number): boolean {
  if (column.kind === 'exact') for (let t = 0; t < size; t++) values[t] = column.values[t] / column.denominator;
  else if (column.kind === 'same' && isNum(column.value)) values.fill(toDouble(column.value), 0, size);
  else if (column.kind !== 'items') return false;
  else {
    for (let t = 0; t < size; t++) {
      const item = column.items[t];
      if (typeof item === 'number') values[t] = item;
      else if (isNum(item)) values[t] = toDouble(item);
      else return false;
    }
  }
  return true;
}

export function roundedOf(column: Column, batch: Batch): Rounded | undefined {
  if (column.kind === 'rounded') return column;
  const [values, errors, { size }] = [batch.reals(), batch.reals(), batch];
  if (!fillDoubles(column, values, size)) return undefined;
  let isSize = true;
  for (let t = 0; t < size; t++) {
    errors[t] = errorOf(values[t]);
    // A negative number that is too small for a double becomes -0.
    if (values[t] <= 0 && 1 / values[t] < 0) isSize = false;
  }
  return { kind: 'rounded', values, errors, isSize };
}

export const UNARY = ['abs', 'sqrt', 'exp', 'log', 'sin', 'cos'] as const;
export type RoundedOperation = '+' | '-' | '*' | '/' | 'min' | 'max' | (typeof UNARY)[number];

/** Undefined where an operand is too near the edge of the operation's domain to tell. Unary operations ignore `b`. */
export function operateRounded(operation: RoundedOperation, a: Rounded, b: Rounded, batch: Batch): Rounded | undefined {
  const [values, errors] = [batch.reals(), batch.reals()];
  for (let t = 0; t < batch.size; t++) {
    const x = a.values[t];
    const y = b.values[t];
    const dx = a.errors[t];
    const dy = b.errors[t];
    let value: number;
    let error: number;
    if (operation === '*') {
      value = x * y;
      error = Math.abs(x) * dy + Math.abs(y) * dx + dx * dy;
    } else if (operation === '/') {
      if (!(Math.abs(y) > 2 * dy)) return undefined;
      value = x / y;
      error = (dx + Math.abs(value) * dy) / (Math.abs(y) - dy);
    } else if (operation === 'sqrt') {
      if (x < 2 * dx && !(a.isSize && x >= 0)) return undefined;
      value = Math.sqrt(x);
      error = x > dx ? dx / value : Math.sqrt(2 * dx);
    } else if (operation === '+' || operation === '-') {
      value = operation === '+' ? x + y : x - y;
      error = dx + dy;
    } else if (operation === 'min' || operation === 'max') {
      value = Math[operation](x, y);
      error = Math.abs(x - y) <= 2 * (dx + dy) ? Math.max(dx, dy) : value === x ? dx : dy;
    } else {
      if (operation === 'log' && !(x > 2 * dx)) return undefined;
      value = Math[operation](x);
      // The exact result is this same function of the nearest double, and both calls may be off by a last digit.
      const slope = operation === 'exp' ? value * Math.exp(2 * dx) : operation === 'log' ? 2 / x : 1;
      error = operation === 'abs' ? dx : 2 * slope * dx + 2 * EPSILON * Math.abs(value);
    }
    if (!Number.isFinite(value + error)) return undefined;
    values[t] = value;
    errors[t] = error + errorOf(value);
  }
  const isSquare = operation === '*' && a === b;
  const keepsSign = operation !== '-' && operation !== 'log' && operation !== 'sin' && operation !== 'cos';
  const isSize = isSquare || operation === 'abs' || (keepsSign && a.isSize && b.isSize);
  return { kind: 'rounded', values, errors, isSize };
}

/** The sign of each exact value, and NaN where the error hides it. */
export function signsOf({ values, errors }: Rounded, batch: Batch): Float64Array {
  const signs = batch.reals();
  for (let t = 0; t < batch.size; t++)
    signs[t] = Math.abs(values[t]) > 2 * errors[t] ? Math.sign(values[t]) : Number.NaN;
  return signs;
}

export const TO_WHOLE: ReadonlyMap<string, (x: number) => number> = new Map([
  ['floor', Math.floor],
  ['ceil', Math.ceil],
  ['int', Math.trunc],
  ['round', Math.round],
]);

/** `toWhole` of each exact value, and NaN where the error could change it. */
export function wholesOf({ values, errors }: Rounded, toWhole: (x: number) => number, batch: Batch): Float64Array {
  const wholes = batch.reals();
  for (let t = 0; t < batch.size; t++) {
    const low = toWhole(values[t] - 2 * errors[t]);
    wholes[t] = low === toWhole(values[t] + 2 * errors[t]) ? low + 0 : Number.NaN;
  }
  return wholes;
}
