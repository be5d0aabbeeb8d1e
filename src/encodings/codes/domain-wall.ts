import { sumOf } from '../../polynomial/arrays.js';
import { BIT, factor, NOT, type Product, product } from '../../polynomial/product.js';
import type { Encoding } from '../encoding.js';
import { countOnes } from './words.js';

/** Qubit k is [index ≤ k], so values[index] = last value + Σ (values[k] - values[k + 1]) x_k. */
function table(values: readonly number[]): Product[] {
  const last = values.length - 1;
  const products = values[last] === 0 ? [] : [product(values[last])];
  for (let k = 0; k < last; k++)
    if (values[k] !== values[k + 1]) products.push(product(values[k] - values[k + 1], [factor(k, BIT)]));
  return products;
}

export const domainWall: Encoding = {
  name: 'domain-wall',
  tabular: true,
  qubits: (size) => size - 1,
  word: (index, size) => Array.from({ length: size - 1 }, (_, k) => Number(k >= index)),
  index(bits, size) {
    for (let k = 1; k < bits.length; k++) if (bits[k - 1] > bits[k]) return -1;
    return size - 1 - countOnes(bits);
  },
  position: (size) => Array.from({ length: size - 1 }, (_, k) => product(1, [factor(k, NOT)])),
  indicator(a, size) {
    if (a === size - 1) return [product(1, [factor(a - 1, NOT)])];
    const atMost = product(1, [factor(a, BIT)]);
    return a === 0 ? [atMost] : [product(-1, [factor(a - 1, BIT)]), atMost];
  },
  table,
  tableTerms: (size) => size,
  core(size) {
    if (size < 3) return undefined;
    return {
      products: Array.from({ length: size - 2 }, (_, k) => product(1, [factor(k, BIT), factor(k + 1, NOT)])),
      squared: [],
      // Clear every 1 that comes before a 0, or set every 0 that comes after a 1.
      mend: (clear, set) => Math.min(sumOf(clear.slice(0, -1)), sumOf(set.slice(1))),
    };
  },
};
