// Interval arithmetic in doubles. The product of [a, b] and [c, d] lies between the extremes of its four corners.

export type Interval = readonly [low: number, high: number];

export const lowestProduct = (a: number, b: number, c: number, d: number): number =>
  a >= 0 && c >= 0 ? a * c : Math.min(a * c, a * d, b * c, b * d);

export const highestProduct = (a: number, b: number, c: number, d: number): number =>
  a >= 0 && c >= 0 ? b * d : Math.max(a * c, a * d, b * c, b * d);

export const multiplyIntervals = ([a, b]: Interval, [c, d]: Interval): Interval => [
  lowestProduct(a, b, c, d),
  highestProduct(a, b, c, d),
];

export const squareInterval = (low: number, high: number): Interval => [
  Math.max(0, low, -high) ** 2,
  Math.max(low * low, high * high),
];
