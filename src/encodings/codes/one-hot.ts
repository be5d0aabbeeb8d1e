import { maxOf, minOf } from '../../polynomial/arrays.js';
import { BIT, factor, NOT, type Product, product, SPIN } from '../../polynomial/product.js';
import type { Core, Encoding } from '../encoding.js';
import { countOnes } from './words.js';

const bits = (size: number, coefficient: number): Product[] =>
  Array.from({ length: size }, (_, k) => product(coefficient, [factor(k, BIT)]));

/** The value that more than half of the table has, else 0. Boyer and Moore's vote. */
function majority(values: readonly number[]): number {
  let [leader, lead] = [0, 0];
  for (const value of values) {
    if (lead === 0) leader = value;
    lead += value === leader ? 1 : -1;
  }
  return 2 * values.filter((value) => value === leader).length > values.length ? leader : 0;
}

function table(values: readonly number[]): Product[] {
  const base = majority(values);
  const products: Product[] = [];
  for (let k = 0; k < values.length; k++)
    if (values[k] !== base) products.push(product(values[k] - base, [factor(k, BIT)]));
  if (base === 0) return products;
  const negation = products.length === 1 && products[0].coefficient === -base;
  return negation ? [product(base, [products[0].factors[0] + NOT])] : [product(base), ...products];
}

function withCore(name: string, surplusPerUnit: number, penalty: (size: number) => Omit<Core, 'mend'>): Encoding {
  return {
    name,
    tabular: true,
    qubits: (size) => (size > 1 ? size : 0),
    word: (index, size) => Array.from({ length: size > 1 ? size : 0 }, (_, k) => Number(k === index)),
    index: (word, size) => (size === 1 ? 0 : countOnes(word) === 1 ? Array.prototype.indexOf.call(word, 1) : -1),
    position: (size) => table(Array.from({ length: size }, (_, k) => k)),
    indicator: (a) => [product(1, [factor(a, BIT)])],
    table,
    tableTerms: (size) => size,
    core: (size) => ({
      ...penalty(size),
      surplusPerUnit,
      mend: (clear, set) => Math.max(surplusPerUnit * maxOf(clear), minOf(set)),
    }),
  };
}

/** The core is (Σx - 1)². */
export const oneHot = withCore('one-hot', 1, (size) => ({ products: [], squared: [product(-1), ...bits(size, 1)] }));

/** The core is (3 (1 - XOR) + Σx - 1) / 2: the slope 1/3 gives no bit and three bits the same, widest gap. */
export const oneHotXor = withCore('one-hot-xor', 2, (size) => {
  const spins = Array.from({ length: size }, (_, k) => factor(k, SPIN));
  return { products: [product(0.25), product(size % 2 ? -0.75 : 0.75, spins), ...bits(size, 0.5)], squared: [] };
});
