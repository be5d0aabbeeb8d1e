import { IntList, type Numbers, RealList } from './lists.js';
import type { Shape } from './shape.js';

/**
 * Polynomials whose variables are left open, as compressed sparse rows. Each open place is an argument. A template is a
 * constant plus terms, a term is a coefficient times factors, and a factor is a shape of one argument.
 *
 * Arguments, terms and factors are numbered through the whole table, and each `…Starts` array has one more item than
 * its owners: template k has the terms from `termStarts[k]` up to `termStarts[k + 1]`.
 */
export interface Templates {
  readonly count: number;
  readonly constants: Numbers;
  readonly argumentStarts: Numbers;
  /** By argument: the kind of every variable that stands there. */
  readonly kinds: Numbers;
  readonly termStarts: Numbers;
  readonly coefficients: Numbers;
  /** By term. Its factors have different arguments, in rising order. */
  readonly factorStarts: Numbers;
  /** By factor: its argument, counted from the template's first, and its place in `shapes`. */
  readonly factorArguments: Numbers;
  readonly factorShapes: Numbers;
  readonly shapes: readonly Shape[];
}

/** Templates with further numbers for each. */
export type TemplatesWith<Name extends string> = Templates & { readonly [Key in Name]: Numbers };

export const arityOf = ({ argumentStarts }: Templates, template: number): number =>
  argumentStarts[template + 1] - argumentStarts[template];

export const lengthOf = ({ termStarts }: Templates, template: number): number =>
  termStarts[template + 1] - termStarts[template];

export const degreeOf = ({ factorStarts }: Templates, term: number): number =>
  factorStarts[term + 1] - factorStarts[term];

export const shapeOf = ({ shapes, factorShapes }: Templates, factor: number): Shape => shapes[factorShapes[factor]];

/**
 * Whether two terms of one template are never both non-zero, and in order: they first differ in indicators of one
 * argument, with the earlier index first. A chain of such terms has one non-zero at most.
 */
export function excludes(templates: Templates, first: number, second: number): boolean {
  const { factorStarts, factorArguments, factorShapes, shapes } = templates;
  const length = Math.min(degreeOf(templates, first), degreeOf(templates, second));
  for (let k = 0, a = factorStarts[first], b = factorStarts[second]; k < length; k++, a++, b++) {
    if (factorArguments[a] !== factorArguments[b]) return false;
    if (factorShapes[a] === factorShapes[b]) continue;
    const earlier = shapes[factorShapes[a]].indicated;
    return earlier >= 0 && earlier < shapes[factorShapes[b]].indicated;
  }
  return false;
}

const mix = (hash: number, value: number): number => (Math.imul(hash, 31) + (hash >>> 23) + (value | 0)) | 0;

function areEqual(values: ArrayLike<number>, first: number, second: number, length: number, shift = 0): boolean {
  for (let k = 0; k < length; k++) if (values[first + k] + shift !== values[second + k]) return false;
  return true;
}

/** Writes templates one at a time: arguments, then each term after its factors, then `end`. Equal ones are kept once. */
export class TemplateWriter<Name extends string> {
  private readonly constants = new RealList();
  private readonly argumentStarts = new IntList();
  private readonly kinds = new IntList();
  private readonly termStarts = new IntList();
  private readonly coefficients = new RealList();
  private readonly factorStarts = new IntList();
  private readonly factorArguments = new IntList();
  private readonly factorShapes = new IntList();
  private readonly shapes: Shape[] = [];
  private readonly attributes: RealList[];
  private readonly shapeNumbers = new Map<Shape, number>();
  private readonly byHash = new Map<number, number>();
  private hash = 0;
  private lastShape = 0;

  constructor(private readonly names: readonly Name[]) {
    this.attributes = names.map(() => new RealList());
    for (const starts of [this.argumentStarts, this.termStarts, this.factorStarts]) starts.push(0);
  }

  addArgument(kind: number): void {
    this.kinds.push(kind);
    this.hash = mix(this.hash, kind);
  }

  addFactor(argument: number, shape: Shape): void {
    let number = this.shapes[this.lastShape] === shape ? this.lastShape : this.shapeNumbers.get(shape);
    if (number === undefined) {
      number = this.shapes.push(shape) - 1;
      this.shapeNumbers.set(shape, number);
    }
    this.lastShape = number;
    this.factorArguments.push(argument);
    this.factorShapes.push(number);
    this.hash = mix(mix(this.hash, argument), number);
  }

  addTerm(coefficient: number): void {
    this.coefficients.push(coefficient);
    this.factorStarts.push(this.factorShapes.length);
    this.hash = mix(this.hash, coefficient * 1021);
  }

  /** The arguments of a template of another table. */
  copyArguments({ argumentStarts, kinds }: Templates, template: number): void {
    for (let at = argumentStarts[template]; at < argumentStarts[template + 1]; at++) this.addArgument(kinds[at]);
  }

  /** `scale` times the terms of a template of another table. */
  copyTerms(from: Templates, template: number, scale = 1): void {
    const { termStarts, factorStarts, factorArguments, coefficients } = from;
    for (let term = termStarts[template]; term < termStarts[template + 1]; term++) {
      for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++)
        this.addFactor(factorArguments[at], shapeOf(from, at));
      this.addTerm(scale * coefficients[term]);
    }
  }

  /** Gives the template's number. */
  end(constant: number, attributes: Readonly<Record<Name, number>>): number {
    const template = this.constants.length;
    let hash = mix(this.hash, constant * 1021);
    this.hash = 0;
    this.constants.push(constant);
    this.argumentStarts.push(this.kinds.length);
    this.termStarts.push(this.coefficients.length);
    for (let k = 0; k < this.names.length; k++) {
      this.attributes[k].push(attributes[this.names[k]]);
      hash = mix(hash, attributes[this.names[k]] * 1021);
    }
    const twin = this.byHash.get(hash >> 2);
    if (twin !== undefined && this.areTwins(twin, template)) {
      this.dropLast();
      return twin;
    }
    this.byHash.set(hash >> 2, template);
    return template;
  }

  /** What has been written so far. It stays valid while more is written. */
  finish(): TemplatesWith<Name> {
    const attributes = Object.fromEntries(this.names.map((name, k) => [name, this.attributes[k].finish()]));
    return {
      count: this.constants.length,
      constants: this.constants.finish(),
      argumentStarts: this.argumentStarts.finish(),
      kinds: this.kinds.finish(),
      termStarts: this.termStarts.finish(),
      coefficients: this.coefficients.finish(),
      factorStarts: this.factorStarts.finish(),
      factorArguments: this.factorArguments.finish(),
      factorShapes: this.factorShapes.finish(),
      shapes: this.shapes,
      ...(attributes as Record<Name, Float64Array>),
    };
  }

  private areTwins(a: number, b: number): boolean {
    const [args, terms, factors] = [this.argumentStarts.values, this.termStarts.values, this.factorStarts.values];
    const [arity, length] = [args[a + 1] - args[a], terms[a + 1] - terms[a]];
    if (arity !== args[b + 1] - args[b] || length !== terms[b + 1] - terms[b]) return false;
    const [first, second] = [factors[terms[a]], factors[terms[b]]];
    const count = factors[terms[a + 1]] - first;
    return (
      this.constants.values[a] === this.constants.values[b] &&
      this.attributes.every(({ values }) => values[a] === values[b]) &&
      areEqual(this.kinds.values, args[a], args[b], arity) &&
      areEqual(this.coefficients.values, terms[a], terms[b], length) &&
      areEqual(factors, terms[a], terms[b], length + 1, second - first) &&
      areEqual(this.factorArguments.values, first, second, count) &&
      areEqual(this.factorShapes.values, first, second, count)
    );
  }

  private dropLast(): void {
    const template = --this.constants.length;
    for (const list of this.attributes) list.length = template;
    this.argumentStarts.length = this.termStarts.length = template + 1;
    this.kinds.length = this.argumentStarts.values[template];
    this.coefficients.length = this.termStarts.values[template];
    this.factorStarts.length = this.coefficients.length + 1;
    this.factorArguments.length = this.factorShapes.length = this.factorStarts.values[this.coefficients.length];
  }
}
