import { compare, gcd, greatest, least, multiply, type Num, subtract, toDouble } from '../language/number.js';
import { listOf } from '../polynomial/arrays.js';

/** A function of one variable's index: a power of it, the paper's value indicator, or any table. */
export class Shape {
  readonly low: Num;
  readonly high: Num;
  readonly min: number;
  readonly max: number;
  /** Bounds on f(i + 1) - f(i). */
  readonly stepMin: number;
  readonly stepMax: number;
  /** Whether it takes only 0 and 1. */
  readonly literal: boolean;
  /** Whether it is the spin of a variable with two values. */
  readonly spin: boolean;
  /** The index that it indicates, or -1. */
  readonly indicated: number;
  private listed: readonly number[] | undefined;

  constructor(
    readonly kind: 'power' | 'indicator' | 'table',
    readonly size: number,
    /** The exponent, or the index indicated. */
    readonly parameter: number,
    readonly values: readonly Num[] = [],
  ) {
    this.low = kind === 'table' ? values.reduce(least) : 0;
    this.high = kind === 'table' ? values.reduce(greatest) : kind === 'power' ? this.at(size - 1) : 1;
    this.min = toDouble(this.low);
    this.max = toDouble(this.high);
    this.literal = this.low === 0 && this.high === 1 && values.every((value) => value === 0 || value === 1);
    this.spin = size === 2 && values[0] === -1 && values[1] === 1;
    this.indicated = kind === 'indicator' ? parameter : kind === 'power' && size === 2 ? 1 : -1;
    let stepMin = Infinity;
    let stepMax = -Infinity;
    // The steps of a power or an indicator are most extreme at the ends and around the indicated index.
    const places = kind === 'table' ? undefined : [0, parameter - 1, parameter, size - 2];
    for (let k = 0; k < (places?.length ?? size); k++) {
      const index = places ? places[k] : k;
      if (index < 0 || index > size - 2) continue;
      const step = toDouble(this.at(index + 1)) - toDouble(this.at(index));
      if (step < stepMin) stepMin = step;
      if (step > stepMax) stepMax = step;
    }
    this.stepMin = stepMin;
    this.stepMax = stepMax;
  }

  at(index: number): Num {
    if (this.kind === 'table') return this.values[index];
    if (this.kind === 'indicator') return index === this.parameter ? 1 : 0;
    let power: Num = index;
    for (let k = 1; k < this.parameter; k++) power = multiply(power, index);
    return power;
  }

  doubles(): readonly number[] {
    this.listed ??=
      this.kind === 'table' ? this.values.map(toDouble) : listOf(this.size, (index) => toDouble(this.at(index)));
    return this.listed;
  }

  /** The largest number of which every value, less `origin`, is a multiple. */
  unit(origin: Num): Num {
    let unit: Num = this.kind === 'table' ? 0 : 1;
    for (let k = 0; k < this.values.length; k++) {
      const step = origin === 0 ? this.values[k] : subtract(this.values[k], origin);
      if (unit !== 1 || !Number.isInteger(step)) unit = gcd(unit, step);
    }
    return unit;
  }
}

interface ShapesOfSize {
  readonly powers: Shape[];
  readonly steps: Shape[];
  readonly indicators: Map<number, Shape>;
}

/** One object for each distinct shape, so that atoms compare by identity and encodings expand each once. */
export class Shapes {
  private readonly simple = new Map<number, ShapesOfSize>();
  private readonly tables = new Map<number, Shape[]>();

  power(size: number, exponent: number): Shape {
    const { powers } = this.ofSize(size);
    const k = size === 2 ? 1 : exponent;
    powers[k] ??= new Shape('power', size, k);
    return powers[k];
  }

  indicator(size: number, index: number): Shape {
    if (size === 2 && index === 1) return this.power(2, 1);
    const { indicators } = this.ofSize(size);
    let shape = indicators.get(index);
    if (!shape) {
      shape = new Shape('indicator', size, index);
      indicators.set(index, shape);
    }
    return shape;
  }

  table(values: readonly Num[]): Shape {
    let hash = values.length;
    for (let k = 0; k < values.length; k++)
      hash = (Math.imul(hash, 31) + ((toDouble(values[k]) * 1021) | 0)) & 0x3fffffff;
    const bucket = this.tables.get(hash) ?? [];
    const equal = (shape: Shape): boolean =>
      shape.size === values.length &&
      values.every((value, index) => value === shape.values[index] || compare(value, shape.values[index]) === 0);
    let shape = bucket.find(equal);
    if (!shape) {
      shape = new Shape('table', values.length, 0, values);
      // Tables of tiny numbers share a hash. Past a few, a twin costs less than the search would.
      if (bucket.length < 16) bucket.push(shape);
      this.tables.set(hash, bucket);
    }
    return shape;
  }

  /** The table [index ≤ last]. */
  atMost(size: number, last: number): Shape {
    const { steps } = this.ofSize(size);
    steps[last] ??= this.table(listOf(size, (index) => Number(index <= last)));
    return steps[last];
  }

  /** 1 - a shape that takes only 0 and 1. */
  negation(literal: Shape): Shape {
    const { size } = literal;
    return size === 2
      ? this.indicator(2, Number(literal.at(1) === 0))
      : this.table(literal.doubles().map((value) => 1 - value));
  }

  private ofSize(size: number): ShapesOfSize {
    let shapes = this.simple.get(size);
    if (!shapes) {
      shapes = { powers: [], steps: [], indicators: new Map() };
      this.simple.set(size, shapes);
    }
    return shapes;
  }
}
