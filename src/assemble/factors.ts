import type { Coding } from '../encodings/coding.js';
import type { Expansion } from '../encodings/expansion.js';
import { degreeOf, type Templates } from '../ir/templates.js';
import type { Affine } from '../polynomial/builder.js';
import { AffineSum, type Product, product } from '../polynomial/product.js';

/** Two variables with at most this many qubits between them have their joint terms summed in a dense table. */
const MOST_DENSE_QUBITS = 16;

/** By argument: the first qubit of its variable. */
export type Bases = ArrayLike<number>;

/** The factors of a table of templates, as polynomials in the qubits of their variables. */
export class Factors {
  /** By shape: the kind that it was last expanded for, and the result. */
  private readonly lastKinds: Int32Array;
  private readonly last: Expansion[];

  constructor(
    readonly templates: Templates,
    readonly coding: Coding,
  ) {
    this.lastKinds = new Int32Array(templates.shapes.length).fill(-1);
    this.last = new Array(templates.shapes.length);
  }

  kindAt(template: number, factor: number): number {
    const { kinds, argumentStarts, factorArguments } = this.templates;
    return kinds[argumentStarts[template] + factorArguments[factor]];
  }

  /** Over qubits from 0. */
  of(template: number, factor: number): Expansion {
    const kind = this.kindAt(template, factor);
    const shape = this.templates.factorShapes[factor];
    if (this.lastKinds[shape] !== kind) {
      this.last[shape] = this.coding.expansion(this.templates.shapes[shape], kind);
      this.lastKinds[shape] = kind;
    }
    return this.last[shape];
  }

  widthAt(template: number, factor: number): number {
    return this.coding.widths[this.kindAt(template, factor)];
  }

  /** Where the run of terms on the same two arguments ends that starts at `from`, if a dense table suits it. */
  denseRunEnd(template: number, from: number): number {
    const { templates } = this;
    const { factorStarts, factorArguments, termStarts } = templates;
    const first = factorStarts[from];
    const width = this.widthAt(template, first) + this.widthAt(template, first + 1);
    if (width > MOST_DENSE_QUBITS) return from;
    let [end, terms] = [from, 0];
    for (; end < termStarts[template + 1] && degreeOf(templates, end) === 2; end++) {
      const at = factorStarts[end];
      if (factorArguments[at] !== factorArguments[first] || factorArguments[at + 1] !== factorArguments[first + 1])
        break;
      terms += this.of(template, at).count * this.of(template, at + 1).count;
    }
    return end - from > 2 && terms > 2 ** width ? end : from;
  }

  /** Visits each product of one term's factors from `from` on. `stack` holds the product's factors during the visit. */
  eachProduct(
    template: number,
    term: number,
    bases: Bases,
    scale: number,
    stack: number[],
    visit: (coefficient: number, factors: readonly number[]) => void,
    from = this.templates.factorStarts[term],
  ): void {
    const { factorStarts, factorArguments } = this.templates;
    const depth = stack.length;
    let coefficient = scale;
    let at = from;
    // Lone products need no branching, so a product of thousands of bits needs no deep stack.
    for (; at < factorStarts[term + 1]; at++) {
      const { products } = this.of(template, at);
      const shift = 4 * bases[factorArguments[at]];
      const before = stack.length;
      for (const each of products) {
        stack.length = before;
        for (const factor of each.factors) stack.push(factor + shift);
        if (products.length > 1)
          this.eachProduct(template, term, bases, coefficient * each.coefficient, stack, visit, at + 1);
      }
      if (products.length !== 1) break;
      coefficient *= products[0].coefficient;
    }
    if (at === factorStarts[term + 1]) visit(coefficient, stack);
    stack.length = depth;
  }

  /** A template's value as an affine form, if each of its terms is one factor that is affine in the qubits. */
  affineOf(template: number, bases: Bases): Affine | undefined {
    const { termStarts, factorStarts, factorArguments, coefficients, constants } = this.templates;
    const [from, to] = [termStarts[template], termStarts[template + 1]];
    if (factorStarts[to] - factorStarts[from] !== to - from) return undefined;
    const form = new AffineSum(this.coding.basis, constants[template]);
    for (let term = from; term < to; term++) {
      const { affine } = this.of(template, factorStarts[term]);
      if (!affine) return undefined;
      form.addForm(affine, coefficients[term], bases[factorArguments[factorStarts[term]]]);
    }
    return form.result();
  }

  /** A template's value as products over qubits. */
  productsOf(template: number, bases: Bases): Product[] {
    const { termStarts, coefficients, constants } = this.templates;
    const products = [product(constants[template])];
    const collect = (coefficient: number, factors: readonly number[]): void => {
      products.push(product(coefficient, factors.slice()));
    };
    const stack: number[] = [];
    for (let term = termStarts[template]; term < termStarts[template + 1]; term++)
      this.eachProduct(template, term, bases, coefficients[term], stack, collect);
    return products;
  }
}
