import type { Coding } from '../encodings/coding.js';
import type { Core } from '../encodings/encoding.js';
import type { Numbers } from '../ir/lists.js';
import type { EnergyTemplates } from '../ir/problem.js';
import { degreeOf } from '../ir/templates.js';
import { needsGadget } from '../polynomial/gadgets.js';
import { foreignCount, type Product, WIDE } from '../polynomial/product.js';
import type { Factors } from './factors.js';

/** Counts the terms that an expansion would make, before any merge, without making them. */
export class Estimate {
  /** Terms of products of two affine forms. */
  pairs = 0;
  others = 0;
  /** The highest order before reduction. */
  order = 0;
  /** The most variables that one term has, or Infinity once a term takes ancillas. */
  reach = 1;

  /** Of a long template, only about `sample` terms are looked at. */
  constructor(
    private readonly coding: Coding,
    private readonly maxOrder: number,
    private readonly sample = Infinity,
  ) {}

  /**
   * After merging there can be no more pairs than pairs of qubits, nor more terms than sets of qubits within reach.
   * `counts` has the number of variables of each kind.
   */
  termsAmong(counts: Numbers): number {
    let [size, subsets] = [0, 0];
    this.coding.widths.forEach((width, kind) => {
      size += (counts[kind] ?? 0) * width;
      if (counts[kind] > 0) subsets += counts[kind] * 2 ** width;
    });
    const withinReach = this.reach > 2 || this.others < 2 ** 24 ? Infinity : (subsets * subsets) / 2;
    const others = Math.min(this.others, Math.max(2 ** size, 2 ** 24), withinReach);
    return Math.min(this.pairs, (size * (size - 1)) / 2) + others + size;
  }

  addTemplate(factors: Factors, template: number, times = 1): this {
    if (!(factors.templates as EnergyTemplates).squared[template])
      return this.addValue(factors, template, times, false);
    const base = new Estimate(this.coding, Infinity, this.sample).addValue(factors, template, 1, true);
    this.reach = Math.max(this.reach, 2 * base.reach);
    return this.addSquare(base.pairs + base.others, base.order, times);
  }

  addCore(core: Core, times = 1): this {
    const count = (products: readonly Product[]): [terms: number, order: number] =>
      products.reduce<[number, number]>(
        ([terms, order], { factors }) => [
          terms + this.expanded(factors.length, foreignCount(factors, this.coding.basis)),
          Math.max(order, factors.length),
        ],
        [0, 0],
      );
    const [terms, order] = count(core.products);
    this.others += order > 2 ? times * terms : 0;
    this.pairs += order > 2 ? 0 : times * core.products.length;
    this.order = Math.max(this.order, order);
    const squared = count(core.squared);
    return this.addSquare(squared[1] < 2 ? core.squared.length : squared[0], squared[1], times);
  }

  private addSquare(terms: number, order: number, times: number): this {
    if (order < 2) this.pairs += (times * terms * (terms - 1)) / 2;
    else this.others += times * ((terms * (terms + 1)) / 2) * (order > WIDE ? order * order : 1);
    this.order = Math.max(this.order, 2 * order);
    return this;
  }

  private expanded(order: number, foreign: number): number {
    if (!needsGadget(order, foreign, this.maxOrder, false)) return 2 ** foreign;
    this.reach = Infinity;
    return (order + Math.log2(order)) ** 2 / 2;
  }

  private addValue(factors: Factors, template: number, times: number, countLinear: boolean): this {
    const { templates } = factors;
    const { termStarts, factorStarts } = templates;
    const [from, to] = [termStarts[template], termStarts[template + 1]];
    // An odd stride does not fall in step with the usual even periods.
    const stride = Math.ceil((to - from) / this.sample) | 1;
    for (let term = from; term < to; term += stride) {
      let products = 1;
      let pairs = 1;
      let order = 0;
      let foreign = 0;
      for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) {
        const expansion = factors.of(template, at);
        products *= expansion.count;
        pairs *= expansion.affine?.qubits.length ?? Number.NaN;
        order += expansion.order;
        foreign += expansion.foreign;
      }
      const degree = degreeOf(templates, term);
      this.order = Math.max(this.order, order);
      this.reach = Math.max(this.reach, degree);
      const end = degree === 2 && stride === 1 && Number.isNaN(pairs) ? factors.denseRunEnd(template, term) : term;
      if (degree < 3 && !Number.isNaN(pairs)) this.pairs += degree === 2 || countLinear ? times * stride * pairs : 0;
      else if (end === term) this.others += times * stride * products * this.expanded(order, foreign);
      else {
        const width = factors.widthAt(template, factorStarts[term]) + factors.widthAt(template, factorStarts[term] + 1);
        this.others += times * 2 ** width;
        this.order = Math.max(this.order, width);
        term = end - 1;
      }
    }
    return this;
  }
}
