import { Factors } from '../../assemble/factors.js';
import { oneHot } from '../../encodings/codes/one-hot.js';
import { equationsOf } from '../../encodings/encoding.js';
import { forEachInstance } from '../../ir/instances.js';
import { IntList, RealList } from '../../ir/lists.js';
import type { Penalized } from '../../penalize/penalized.js';
import { multiplySums, type Product, product, shifted } from '../../polynomial/product.js';

/** By 2 × a factor's kind + its bit: the factor's value. */
const FACTOR_VALUES = Int8Array.of(0, 1, 1, 0, -1, 1);

/**
 * The activity of each row, and then of each core, as a function of the qubits. It has a value on invalid words too,
 * which is the one that a penalty sees. A core's activity is 0 on code words.
 */
export class Activities {
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  /** The mean size of an activity's coefficients: about how far one flip moves it. */
  readonly units: number[] = [];
  /**
   * By row: the cores of its variables, but for one-hot ones. Where one of them is broken, the row's activity can be
   * anything, and says nothing about its own weight.
   */
  readonly guards: number[][] = [];
  private readonly productStarts = [0];
  private readonly factorStarts = new IntList();
  private readonly factors = new IntList();
  private readonly coefficients = new RealList();

  constructor({ plan, register, cores }: Penalized) {
    const { rows } = plan.problem;
    const { lower, upper, max } = rows.templates;
    const factors = new Factors(rows.templates, register.coding);
    const guardOf = new Map(
      cores.flatMap((variable, k) =>
        register.encoding(variable) === oneHot ? [] : [[variable, rows.count + k] as const],
      ),
    );
    this.factorStarts.push(0);
    forEachInstance(rows, (_, template, variables) => {
      const bases = Array.from(variables, (variable) => register.first[variable]);
      this.guards.push([...variables].flatMap((variable) => guardOf.get(variable) ?? []));
      // A bound that no code word passes binds nothing.
      this.add(
        factors.productsOf(template, bases),
        lower[template] > 0 ? lower[template] : -Infinity,
        upper[template] < max[template] ? upper[template] : Infinity,
      );
    });
    for (const variable of cores) {
      const core = register.core(variable);
      const equations = core ? equationsOf(core) : [];
      // A core of two equations is read as its whole penalty.
      const whole =
        core && equations.length > 1
          ? [...core.products, ...multiplySums(core.squared, core.squared)]
          : equations.flat();
      this.add(shifted(whole, register.first[variable]), 0, 0);
    }
  }

  get count(): number {
    return this.units.length;
  }

  /** The bound from which a residual is counted: the upper one, if there is one. */
  bound(k: number): number {
    return this.upper[k] < Infinity ? this.upper[k] : this.lower[k];
  }

  /** Every activity at a read. */
  at(bits: Uint8Array): Float64Array {
    return Float64Array.from(this.units, (_, k) => this.valueAt(k, bits));
  }

  private valueAt(k: number, bits: Uint8Array): number {
    const [starts, factors, coefficients] = [this.factorStarts.values, this.factors.values, this.coefficients.values];
    let sum = 0;
    for (let term = this.productStarts[k]; term < this.productStarts[k + 1]; term++) {
      let value = coefficients[term];
      for (let at = starts[term]; at < starts[term + 1]; at++)
        value *= FACTOR_VALUES[2 * (factors[at] & 3) + bits[factors[at] >> 2]];
      sum += value;
    }
    return sum;
  }

  productsOf(k: number): Product[] {
    const starts = this.factorStarts.values;
    return Array.from({ length: this.productStarts[k + 1] - this.productStarts[k] }, (_, offset) => {
      const term = this.productStarts[k] + offset;
      return product(this.coefficients.values[term], [...this.factors.values.subarray(starts[term], starts[term + 1])]);
    });
  }

  private add(products: readonly Product[], lower: number, upper: number): void {
    let [mass, count] = [0, 0];
    for (const { coefficient, factors } of products) {
      this.coefficients.push(coefficient);
      for (const factor of factors) this.factors.push(factor);
      this.factorStarts.push(this.factors.length);
      if (factors.length > 0) [mass, count] = [mass + Math.abs(coefficient), count + 1];
    }
    this.productStarts.push(this.coefficients.length);
    this.lower.push(lower);
    this.upper.push(upper);
    this.units.push(mass / count || 1);
  }
}
