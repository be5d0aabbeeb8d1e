// Doubles add multiples of a power of two exactly, as long as no sum reaches 2^53 times that power.
import { foreignCount, IN_BASIS, type Product, WIDE } from './product.js';
import type { Basis } from './terms.js';

/** Of a polynomial: the sizes of its coefficients, added up, and a power of two, at most 1, of which each is a multiple. */
export interface Extent {
  readonly mass: number;
  readonly grain: number;
}

/** A finer grain than this counts as none. */
const FINEST = 2 ** -64;

/** The largest power of two up to `grain` of which the value is a multiple; 0 if there is none to speak of. */
export function grainOf(value: number, grain = 1): number {
  let finer = grain;
  while (finer >= FINEST && Math.floor(value / finer) !== value / finer) finer /= 2;
  return finer >= FINEST ? finer : 0;
}

export function extentOfProducts(products: readonly Product[], basis: Basis): Extent {
  const { constant, slope } = IN_BASIS[basis];
  let [mass, grain] = [0, 1];
  for (let t = 0; t < products.length; t++) {
    const { coefficient, factors } = products[t];
    const foreign = foreignCount(factors, basis);
    let size = Math.abs(coefficient);
    for (let k = 0; k < factors.length; k++)
      size *= Math.abs(constant[factors[k] & 3]) + Math.abs(slope[factors[k] & 3]);
    // A wide product is not multiplied out, but becomes the square of a sum of its factors.
    mass += foreign > WIDE ? Math.abs(coefficient) * 4 * factors.length ** 2 : size;
    grain = grainOf(basis === 'spin' ? coefficient / 2 ** Math.min(foreign, WIDE) : coefficient, grain);
  }
  return { mass, grain };
}
