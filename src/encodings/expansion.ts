import { formatCount, LIMITS } from '../diagnostics/limits.js';
import { Shape } from '../ir/shape.js';
import { Fault } from '../language/fault.js';
import { append, listOf, maxOf } from '../polynomial/arrays.js';
import type { Affine } from '../polynomial/builder.js';
import { extentOfProducts, grainOf } from '../polynomial/precision.js';
import {
  BIT,
  factor,
  foreignCount,
  inBasis,
  multiplyOut,
  multiplySums,
  NOT,
  nativeKind,
  type Product,
  product,
  productBounds,
  SPIN,
  shifted,
  toAffine,
} from '../polynomial/product.js';
import type { Basis } from '../polynomial/terms.js';
import { coreOf, type Encoding } from './encoding.js';

/** A shape in one encoding, over qubits from 0. */
export interface Expansion {
  /** A lone product stays as it is, so that a product of many such atoms is again one. Sums are in the basis. */
  readonly products: readonly Product[];
  /** How many products that is. Those of an affine sum are made only when they are asked for. */
  readonly count: number;
  readonly affine: Affine | undefined;
  readonly order: number;
  /** The most foreign factors in a product. */
  readonly foreign: number;
  /** Bounds over all words, invalid ones too. */
  readonly min: number;
  readonly max: number;
  /** The sizes of its coefficients in the basis, added up, and a power of two of which each is a multiple. */
  readonly mass: number;
  readonly grain: number;
  /** For a variable of few qubits: the terms in the basis, each as the set of its qubits. */
  masks(): { readonly masks: Int32Array; readonly coefficients: Float64Array };
}

/** Coefficients of 1, i and i², if the table is a polynomial of at most that degree. */
function asQuadratic(values: readonly number[]): number[] | undefined {
  if (values.length < 4) return undefined;
  const curve = (values[2] - 2 * values[1] + values[0]) / 2;
  const slope = values[1] - values[0] - curve;
  const noise = values.every(Number.isInteger) ? 0 : maxOf(values.map(Math.abs)) * 2 ** -46;
  const fits = values.every((value, i) => Math.abs(values[0] + slope * i + curve * i * i - value) <= noise);
  if (!fits) return undefined;
  return Math.abs(curve) * values.length ** 2 <= noise ? [values[0], slope] : [values[0], slope, curve];
}

/** The most terms of a polynomial of that degree in `count` products. */
function polynomialTerms(count: number, degree: number): number {
  let [terms, choose] = [1, 1];
  for (let k = 1; k <= Math.min(degree, count); k++) {
    choose *= (count - k + 1) / k;
    terms += choose;
  }
  return terms;
}

function refuse(terms: number, { size }: Shape, { name }: Encoding): never {
  const cause = `a function of a variable with ${formatCount(size)} values takes up to ${formatCount(terms)} terms`;
  const other =
    name.startsWith('one-hot') || name === 'domain-wall'
      ? '`binary` holds a large number in few qubits'
      : 'in `one-hot` and `domain-wall` any such function is linear';
  throw new Fault('over-limit', `${cause} in the \`${name}\` encoding`, `choose another encoding: ${other}`);
}

/** A table over the indicators, or a polynomial in the index where that has fewer terms. */
function productsOf(shape: Shape, encoding: Encoding, basis: Basis): readonly Product[] {
  const { kind, size, parameter } = shape;
  const short = kind === 'indicator' ? encoding.indicator?.(parameter, size, basis) : undefined;
  if (short) return short;
  if (kind === 'table' && size === 2) {
    const [first, second] = shape.doubles();
    return [product(first), ...shifted(encoding.position(2), 0, second - first)];
  }
  const tableTerms = encoding.tableTerms(size);
  const powers =
    kind === 'power'
      ? [...new Array<number>(parameter).fill(0), 1]
      : kind === 'table'
        ? asQuadratic(shape.doubles())
        : undefined;
  const powerTerms = powers ? polynomialTerms(encoding.qubits(size), powers.length - 1) : Infinity;
  if (Math.min(tableTerms, powerTerms) > LIMITS.tableCells) refuse(Math.min(tableTerms, powerTerms), shape, encoding);
  if (!powers || (powers.length > 2 && tableTerms < powerTerms) || (kind === 'table' && encoding.tabular)) {
    return encoding.table(shape.doubles(), basis);
  }
  const position = encoding.position(size);
  if (kind === 'power' && parameter === 1) return position;
  return powers.reduceRight<Product[]>(
    (sum, each) => inBasis([...multiplySums(sum, position), product(each)], basis),
    [],
  );
}

/** a + bx as one product, where it is a multiple of x, of 1 - x or of the spin. */
function asOneFactor(products: readonly Product[]): Product | undefined {
  if (products.length > 3 || products.some(({ factors }) => factors.length > 1)) return undefined;
  const { constant, qubits, coefficients } = toAffine(products, 'binary');
  if (qubits.length !== 1) return undefined;
  const [slope] = coefficients;
  if (constant === 0) return product(slope, [factor(qubits[0], BIT)]);
  if (constant === -slope) return product(constant, [factor(qubits[0], NOT)]);
  return 2 * constant === -slope ? product(-constant, [factor(qubits[0], SPIN)]) : undefined;
}

function isAffine(products: readonly Product[]): boolean {
  for (let k = 0; k < products.length; k++) if (products[k].factors.length > 1) return false;
  return true;
}

/** A sum of several terms of order 1 at most, as the tables of one-hot and domain wall are. */
class AffineExpansion implements Expansion {
  readonly count: number;
  readonly order: number;
  readonly foreign = 0;
  readonly min: number;
  readonly max: number;
  readonly mass: number;
  readonly grain: number;
  private listed: readonly Product[] | undefined;
  private dense: ReturnType<Expansion['masks']> | undefined;

  /** `range` is that on code words, where all words are such. */
  constructor(
    readonly affine: Affine,
    private readonly basis: Basis,
    range: Shape | undefined,
  ) {
    const { constant, coefficients } = affine;
    let positive = 0;
    let negative = 0;
    let grain = grainOf(constant);
    for (let k = 0; k < coefficients.length; k++) {
      if (coefficients[k] > 0) positive += coefficients[k];
      else negative -= coefficients[k];
      if (!Number.isInteger(coefficients[k])) grain = grainOf(coefficients[k], grain);
    }
    const sizes = positive + negative;
    this.count = coefficients.length + Number(constant !== 0);
    this.order = Number(coefficients.length > 0);
    this.min = range?.min ?? constant + (basis === 'spin' ? -sizes : -negative);
    this.max = range?.max ?? constant + (basis === 'spin' ? sizes : positive);
    this.mass = Math.abs(constant) + sizes;
    this.grain = grain;
  }

  get products(): readonly Product[] {
    this.listed ??= affineProducts(this.affine, this.basis);
    return this.listed;
  }

  masks(): ReturnType<Expansion['masks']> {
    this.dense ??= masksOf(this.products, this.basis);
    return this.dense;
  }
}

function expand(shape: Shape, encoding: Encoding, basis: Basis): Expansion {
  const plain = productsOf(shape, encoding, basis);
  const lone = plain.length === 1 ? plain[0] : asOneFactor(plain);
  const hasCore = coreOf(encoding, shape.size) !== undefined;
  if (!lone && isAffine(plain)) return new AffineExpansion(toAffine(plain, basis), basis, hasCore ? undefined : shape);
  const products = lone ? [lone] : inBasis(plain, basis);
  const [min, max] = hasCore ? productBounds(products) : [shape.min, shape.max];
  let order = 0;
  let foreign = 0;
  for (let k = 0; k < products.length; k++) {
    order = Math.max(order, products[k].factors.length);
    foreign = Math.max(foreign, foreignCount(products[k].factors, basis));
  }
  let dense: ReturnType<Expansion['masks']> | undefined;
  return {
    products,
    count: products.length,
    affine: order < 2 ? toAffine(products, basis) : undefined,
    order,
    foreign,
    min,
    max,
    ...extentOfProducts(products, basis),
    masks() {
      dense ??= masksOf(products, basis);
      return dense;
    },
  };
}

function masksOf(products: readonly Product[], basis: Basis): ReturnType<Expansion['masks']> {
  const [masks, coefficients]: number[][] = [[], []];
  const addTerm = (coefficient: number, qubits: ArrayLike<number>, order: number): void => {
    let mask = 0;
    for (let k = 0; k < order; k++) mask |= 1 << qubits[k];
    masks.push(mask);
    coefficients.push(coefficient);
  };
  for (const { coefficient, factors } of products) multiplyOut({ basis, addTerm }, coefficient, factors);
  return { masks: new Int32Array(masks), coefficients: new Float64Array(coefficients) };
}

function affineProducts({ constant, qubits, coefficients }: Affine, basis: Basis): Product[] {
  const terms = listOf(qubits.length, (k) => product(coefficients[k], [factor(qubits[k], nativeKind(basis))]));
  return constant === 0 ? terms : [product(constant), ...terms];
}

/** Expands each shape once for each encoding. */
export class Expansions {
  private readonly known = new Map<Encoding, Map<Shape, Expansion>>();

  constructor(readonly basis: Basis) {}

  get exact(): Expansions {
    return this;
  }

  of(shape: Shape, encoding: Encoding): Expansion {
    let byShape = this.known.get(encoding);
    const known = byShape?.get(shape);
    if (known) return known;
    byShape ??= new Map();
    const expansion = expand(shape, encoding, this.basis);
    this.known.set(encoding, byShape.set(shape, expansion));
    return expansion;
  }
}

const LARGE_TABLE = 16;
const SAMPLED_TABLES = 4;
const MOST_BENDS = 4;

/** For estimates: a few large tables or indicators of each size stand for all the others, which are then never expanded. */
export class SampledExpansions extends Expansions {
  private readonly samples = new Map<number, Shape[]>();
  private readonly indicators = new Map<number, Shape[]>();
  private readonly bands = new Map<Shape, boolean>();
  private turn = 0;

  constructor(private readonly source: Expansions) {
    super(source.basis);
  }

  override get exact(): Expansions {
    return this.source;
  }

  override of(shape: Shape, encoding: Encoding): Expansion {
    if (shape.kind === 'indicator' && shape.size > LARGE_TABLE && !encoding.tabular) {
      return this.source.of(this.indicatorFor(shape), encoding);
    }
    if (shape.kind !== 'table' || shape.size <= LARGE_TABLE || (encoding.tabular && this.isBand(shape)))
      return this.source.of(shape, encoding);
    const samples = this.samples.get(shape.size) ?? [];
    if (samples.length < SAMPLED_TABLES && !samples.includes(shape)) append(this.samples, shape.size, shape);
    const isOwn = this.samples.get(shape.size)?.includes(shape);
    return this.source.of(isOwn ? shape : samples[this.turn++ % SAMPLED_TABLES], encoding);
  }

  /** A table with few bends has few terms in domain wall, unlike the tables that may have been sampled. */
  private isBand(shape: Shape): boolean {
    let known = this.bands.get(shape);
    if (known === undefined) {
      const values = shape.doubles();
      let bends = 0;
      for (let k = 2; k < values.length && bends <= MOST_BENDS; k++)
        if (values[k] - values[k - 1] !== values[k - 1] - values[k - 2]) bends++;
      known = bends <= MOST_BENDS;
      this.bands.set(shape, known);
    }
    return known;
  }

  /** In bits, an indicator has 2 to the power of its word's zeros as terms, so the samples are spread out. */
  private indicatorFor({ size, parameter }: Shape): Shape {
    const spread = (_: unknown, k: number): Shape => new Shape('indicator', size, Math.floor((size * (2 * k + 1)) / 9));
    const samples = this.indicators.get(size) ?? Array.from({ length: SAMPLED_TABLES }, spread);
    this.indicators.set(size, samples);
    return samples[parameter % SAMPLED_TABLES];
  }
}
