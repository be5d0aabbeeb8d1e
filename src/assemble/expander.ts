import type { Core } from '../encodings/encoding.js';
import type { EnergyTemplates } from '../ir/problem.js';
import { degreeOf } from '../ir/templates.js';
import { listOf } from '../polynomial/arrays.js';
import type { Affine, TermBuilder } from '../polynomial/builder.js';
import type { Gadgets } from '../polynomial/gadgets.js';
import { cancels } from '../polynomial/merge.js';
import { AffineSum, foreignCount, inBasis, multiplyProducts, type Product, shifted } from '../polynomial/product.js';
import { addSquareOfTerms } from '../polynomial/square.js';
import type { Bases, Factors } from './factors.js';

/** Multiplies one instance or one core out, and streams its terms into a builder. */
export class Expander {
  private readonly builder: TermBuilder;
  private readonly stack: number[] = [];
  private readonly addProduct: (coefficient: number, factors: readonly number[]) => void;

  constructor(
    private readonly gadgets: Gadgets,
    /** Takes a square with products inside, and tells whether it could. */
    private readonly lift?: (scale: number, terms: readonly Product[]) => boolean,
  ) {
    this.builder = gadgets.builder;
    this.addProduct = (coefficient, factors) => gadgets.add(coefficient, factors);
  }

  addEnergy(factors: Factors, template: number, bases: Bases, weight: number): void {
    const templates = factors.templates as EnergyTemplates;
    const scale = weight * templates.scale[template];
    this.builder.offset += weight * templates.offset[template];
    const form = templates.squared[template] ? factors.affineOf(template, bases) : undefined;
    if (form) this.builder.addSquare(scale, form);
    else if (templates.squared[template]) this.addSquare(factors.productsOf(template, bases), scale);
    else this.addValue(factors, template, bases, scale);
  }

  /** For a variable whose qubits start at `first`. */
  addCore(core: Core, first: number, weight: number): void {
    const { stack } = this;
    for (const { coefficient, factors } of core.products) {
      for (let k = 0; k < factors.length; k++) stack.push(factors[k] + 4 * first);
      this.gadgets.add(coefficient * weight, stack);
      stack.length = 0;
    }
    this.addSquare(core.squared, weight, first);
  }

  addValue(factors: Factors, template: number, bases: Bases, scale: number): void {
    const { templates } = factors;
    const { termStarts, factorStarts, factorArguments, coefficients } = templates;
    this.builder.offset += scale * templates.constants[template];
    for (let term = termStarts[template]; term < termStarts[template + 1]; term++) {
      const degree = degreeOf(templates, term);
      const first = factorStarts[term];
      const last = first + degree - 1;
      const coefficient = scale * coefficients[term];
      const a = degree < 3 ? factors.of(template, first).affine : undefined;
      const b = a && factors.of(template, last).affine;
      if (a && degree === 1) this.addAffine(coefficient, a, bases[factorArguments[first]]);
      else if (a && b) this.addAffines(coefficient, a, bases[factorArguments[first]], b, bases[factorArguments[last]]);
      else {
        const end = degree === 2 ? factors.denseRunEnd(template, term) : term;
        if (end === term) factors.eachProduct(template, term, bases, coefficient, this.stack, this.addProduct);
        else this.addDense(factors, template, [term, end], bases, scale);
        term = Math.max(term, end - 1);
      }
    }
  }

  /** The products are on qubits counted from `first`. */
  private addSquare(products: readonly Product[], scale: number, first = 0): void {
    const { basis } = this.builder;
    if (products.every(({ factors }) => factors.length < 2)) {
      this.builder.addSquare(scale, new AffineSum(basis).add(products, 1, first).result());
      return;
    }
    const base = inBasis(first > 0 ? shifted(products, first) : products, basis);
    if (base.every(({ factors }) => foreignCount(factors, basis) === 0)) {
      if (!this.lift?.(scale, base)) addSquareOfTerms(this.builder, scale, base);
      return;
    }
    for (let s = 0; s < base.length; s++) {
      for (let t = s; t < base.length; t++) {
        const { coefficient, factors } = multiplyProducts(base[s], base[t]);
        this.gadgets.add((s === t ? 1 : 2) * scale * coefficient, factors);
      }
    }
  }

  private addAffine(scale: number, { constant, qubits, coefficients }: Affine, base: number): void {
    this.builder.offset += scale * constant;
    for (let k = 0; k < qubits.length; k++) this.builder.addLinear(scale * coefficients[k], base + qubits[k]);
  }

  private addAffines(scale: number, a: Affine, first: number, b: Affine, second: number): void {
    const { builder } = this;
    if (a.constant !== 0) this.addAffine(scale * a.constant, b, second);
    for (let s = 0; s < a.qubits.length; s++) {
      const qubit = first + a.qubits[s];
      const factor = scale * a.coefficients[s];
      if (b.constant !== 0) builder.addLinear(factor * b.constant, qubit);
      for (let t = 0; t < b.qubits.length; t++)
        builder.addPair(factor * b.coefficients[t], qubit, second + b.qubits[t]);
    }
  }

  private addDense(
    factors: Factors,
    template: number,
    [from, to]: readonly number[],
    bases: Bases,
    scale: number,
  ): void {
    const { factorStarts, factorArguments, coefficients } = factors.templates;
    const words = [factorStarts[from], factorStarts[from] + 1].map((at) =>
      listOf(factors.widthAt(template, at), (bit) => bases[factorArguments[at]] + bit),
    );
    const qubits = words.flat();
    const sums = new Float64Array(2 ** qubits.length);
    const masses = new Float64Array(sums.length);
    for (let t = from; t < to; t++) {
      const [a, b] = [0, 1].map((k) => factors.of(template, factorStarts[t] + k).masks());
      const shift = words[0].length;
      for (let j = 0; j < b.masks.length; j++) {
        const factor = scale * coefficients[t] * b.coefficients[j];
        for (let i = 0; i < a.masks.length; i++) {
          const mask = a.masks[i] | (b.masks[j] << shift);
          sums[mask] += factor * a.coefficients[i];
          masses[mask] += Math.abs(factor * a.coefficients[i]);
        }
      }
    }
    const term: number[] = [];
    for (let mask = 0; mask < sums.length; mask++) {
      if (cancels(sums[mask], masses[mask])) continue;
      let order = 0;
      for (let k = 0; k < qubits.length; k++) if (mask & (1 << k)) term[order++] = qubits[k];
      this.builder.addTerm(sums[mask], term, order);
    }
  }
}
