import { binary } from '../../encodings/codes/binary.js';
import type { Encoded } from '../../encodings/encoded.js';
import type { Register } from '../../encodings/register.js';
import { nameOf } from '../../ir/problem.js';
import { append, sumOf } from '../../polynomial/arrays.js';
import { BIT, factor, foreignCount, inBasis, type Product, product, SPIN, shifted } from '../../polynomial/product.js';
import { codeOf, isOneHot } from '../codes.js';
import { coreSums } from '../parity-cores.js';
import type { Row } from '../rows.js';
import { indices, type Rule } from '../system/system.js';
import { Refusal, type Work } from '../work.js';
import { productsIfFew } from './values.js';
import { boundsOf, type Origin, type Task, type View } from './view.js';

type Source = Pick<Origin, 'name' | 'row'>;

/** lower ≤ constant + Σ weight × bit ≤ upper, in whole numbers. */
interface Line extends Source {
  readonly weights: Map<number, number>;
  constant: number;
  readonly lower: number;
  readonly upper: number;
  readonly scale: number;
}

const BINARY = codeOf(binary, 2);
const TWO_VALUES = [0, 1];

/** (constant + Σ weight × bit) / scale, where a bit is 1 if the product of its label's spins is +1. */
interface BitSum {
  readonly labels: readonly (readonly number[])[];
  readonly weights: readonly number[];
  readonly constant: number;
  readonly scale: number;
}

/** Undefined if the sum has a product that no bit can stand for. */
function bitSumOf(products: readonly Product[] | undefined, onParity: boolean): BitSum | undefined {
  if (!products || (!onParity && products.some(({ factors }) => factors.length > 1))) return undefined;
  const all = inBasis(products, 'spin');
  if (all.some(({ factors }) => foreignCount(factors, 'spin') > 0)) return undefined;
  const terms = all.filter(({ factors }) => factors.length > 0);
  const constant = sumOf(all.map(({ coefficient, factors }) => (factors.length === 0 ? coefficient : -coefficient)));
  let scale = 1;
  for (const value of [constant, ...terms.map(({ coefficient }) => 2 * coefficient)])
    while (!Number.isInteger(value * scale)) scale *= 2;
  return {
    labels: terms.map(({ factors }) => factors.map((each) => each >> 2)),
    weights: terms.map(({ coefficient }) => 2 * coefficient * scale),
    constant: constant * scale,
    scale,
  };
}

/** Gives each product of spins a bit. */
class Lines {
  readonly all: Line[] = [];
  readonly labels: (readonly number[])[] = [];
  private readonly bits = new Map<number | string, number>();

  constructor(private readonly onParity: boolean) {}

  /** False if the sum has a product that no bit can stand for. */
  add(source: Source, products: readonly Product[] | undefined, lower: number, upper: number): boolean {
    const sum = bitSumOf(products, this.onParity);
    if (sum) this.addSum(source, sum, lower, upper, (qubit) => qubit);
    return sum !== undefined;
  }

  /** `qubitOf` gives the register's qubit for each of the sum's own, and keeps their order. */
  addSum({ name, row }: Source, sum: BitSum, lower: number, upper: number, qubitOf: (qubit: number) => number): void {
    const { labels, constant, scale } = sum;
    const weights = new Map<number, number>();
    for (let k = 0; k < labels.length; k++) weights.set(this.bitOf(labels[k].map(qubitOf)), sum.weights[k]);
    this.all.push({ name, row, weights, constant, lower: lower * scale, upper: upper * scale, scale });
  }

  private bitOf(label: number[]): number {
    const key = label.length === 1 ? label[0] : label.join();
    if (!this.bits.has(key)) this.bits.set(key, this.labels.push(label) - 1);
    return this.bits.get(key) as number;
  }
}

/** A row's template as a sum of bits, over qubits of its own: those of each argument in turn. */
function templateSum(register: Register, row: Row, onParity: boolean) {
  const widths = Array.from(row.variables, (variable) => register.width(variable));
  const argumentOf = widths.flatMap((width, argument) => new Array<number>(width).fill(argument));
  const bases = [0];
  for (const width of widths) bases.push(bases[bases.length - 1] + width);
  const sum = bitSumOf(productsIfFew(register, row, bases), onParity);
  return sum && { sum, argumentOf, bases };
}

/**
 * Takes an equation out of each line that holds a multiple of it whole, which allows the same states. Counts that are
 * nested come apart, and a permutation in domain wall becomes one count for each position of the wall.
 */
function untangle(lines: readonly Line[], size: Work): void {
  if (lines.every(({ lower, upper }) => lower !== upper)) return;
  const holders = new Map<number, Line[]>();
  for (const line of lines) for (const bit of line.weights.keys()) append(holders, bit, line);
  const pending = new Set(lines);
  for (const part of pending) {
    pending.delete(part);
    const terms = [...part.weights];
    if (part.lower !== part.upper || terms.length === 0) continue;
    const [[first, weight]] = terms;
    for (const line of holders.get(first) ?? []) {
      const times = (line.weights.get(first) ?? 0) / weight;
      size.spend(1);
      if (line === part || times === 0 || !Number.isInteger(times)) continue;
      if (!terms.every(([bit, each]) => line.weights.get(bit) === times * each)) continue;
      for (const [bit] of terms) line.weights.delete(bit);
      line.constant += times * (part.lower - part.constant);
      pending.add(line);
    }
  }
}

/** A one-hot core is a count. The cores of binary, Gray and domain wall are sums of cubes, and each cube is a clause. */
function addCore(lines: Lines, { problem, register }: Encoded, variable: number, onParity: boolean): boolean {
  const source = { name: `core:${nameOf(problem, variable)}` };
  const encoding = register.encoding(variable);
  const sumOfLiterals = (factors: readonly number[]): Product[] => factors.map((each) => product(1, [each]));
  if (isOneHot(encoding))
    return lines.add(source, sumOfLiterals(register.qubitsOf(variable).map((qubit) => factor(qubit, BIT))), 1, 1);
  if (onParity) {
    const sums = coreSums(encoding, register.kind(variable).size);
    return !!sums?.every((sum) => lines.add(source, shifted(sum, register.first[variable]), 0, 0));
  }
  const cubes = shifted(register.core(variable)?.products ?? [], register.first[variable]);
  return (
    !encoding.block &&
    cubes.every(({ factors }) => lines.add(source, sumOfLiterals(factors), -Infinity, factors.length - 1))
  );
}

/**
 * The rows as linear sums over bits, on all words, valid or not. The bits are qubits; on a Parity layout they are the
 * Parity qubits, so that any polynomial is linear. Undefined where a row is not.
 */
export function qubitView(encoded: Encoded, { rows, cores }: Task, onParity: boolean, size: Work): View | undefined {
  const lines = new Lines(onParity);
  if (!cores.every((variable) => addCore(lines, encoded, variable, onParity))) return undefined;
  const { register } = encoded;
  const known = new Map<number, ReturnType<typeof templateSum>>();
  for (const row of rows) {
    if (!known.has(row.template)) known.set(row.template, templateSum(register, row, onParity));
    const local = known.get(row.template);
    if (!local && onParity) throw new Refusal('as a sum of Parity qubits it has too many terms');
    if (!local) return undefined;
    const { sum, argumentOf, bases } = local;
    size.spend(1 + sum.labels.length);
    const qubitOf = (qubit: number): number =>
      register.first[row.variables[argumentOf[qubit]]] + qubit - bases[argumentOf[qubit]];
    lines.addSum({ name: row.group.name, row }, sum, ...boundsOf(row), qubitOf);
  }
  untangle(lines.all, size);
  const { labels } = lines;
  const tables = new Map<number, number[]>();
  const origins = new Map<Rule, Origin>();
  for (const { name, row, scale, weights, constant, lower, upper } of lines.all) {
    const singles = new Map<number, readonly number[]>();
    weights.forEach((weight, bit) => {
      if (!tables.has(weight)) tables.set(weight, [0, weight]);
      singles.set(bit, tables.get(weight) as number[]);
    });
    const spins = (bit: number): number[] => labels[bit].map((qubit) => factor(qubit, SPIN));
    const products = (): Product[] => [
      product(constant),
      ...[...weights].flatMap(([bit, weight]) => [product(weight / 2), product(weight / 2, spins(bit))]),
    ];
    origins.set({ constant, singles, products: [], lower, upper }, { name, row, scale, products });
  }
  const bits = indices(labels.length);
  return {
    system: { domains: bits.map(() => TWO_VALUES), rules: [...origins.keys()] },
    codes: bits.map(() => BINARY),
    labels,
    origins,
    cores,
    readsValues: false,
  };
}
