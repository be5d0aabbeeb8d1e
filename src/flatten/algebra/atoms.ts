import { type Shape, Shapes } from '../../ir/shape.js';
import { ONE, Poly } from './poly.js';

/** A set of variables that is emptied at no cost. */
class Visit {
  private marks = new Int32Array(0);
  private mark = 0;

  begin(variables: number): this {
    if (variables > this.marks.length) this.marks = new Int32Array(variables + (variables >> 2));
    this.mark++;
    return this;
  }

  /** Tells whether the variable is new to the set. */
  add(variable: number): boolean {
    if (this.marks[variable] === this.mark) return false;
    this.marks[variable] = this.mark;
    return true;
  }
}

/** The variables by their number of values, and the atoms made so far. An atom is a shape of one variable. */
export class Atoms {
  readonly shapes = new Shapes();
  private readonly spinShape = this.shapes.table([-1, 1]);
  readonly sizes: number[] = [];
  readonly variableOf: number[] = [];
  readonly shapeOf: Shape[] = [];
  /** Each atom's number, by shape and then by variable. */
  private readonly numbers = new Map<Shape, (number | undefined)[]>();
  /** By atom. Most atoms of a large objective are never needed as polynomials. */
  private readonly polys: (Poly | undefined)[] = [];
  private readonly visit = new Visit();

  addVariable(size: number): number {
    return this.sizes.push(size) - 1;
  }

  numberOf(variable: number, shape: Shape): number {
    let byVariable = this.numbers.get(shape);
    if (!byVariable) {
      // The shapes of bits serve many variables in any order, which would make a growing array sparse and slow.
      const isCommon = shape.size === 2 && (shape.kind !== 'table' || shape.spin);
      byVariable = isCommon ? new Array(this.sizes.length) : [];
      this.numbers.set(shape, byVariable);
    }
    let atom = byVariable[variable];
    if (atom === undefined) {
      atom = this.variableOf.push(variable) - 1;
      byVariable[variable] = atom;
      this.shapeOf.push(shape);
      this.polys.push(undefined);
    }
    return atom;
  }

  polyOf(atom: number): Poly {
    let poly = this.polys[atom];
    if (!poly) {
      poly = new Poly(0, ONE, [[atom]]);
      poly.truth = this.shapeOf[atom].literal;
      this.polys[atom] = poly;
    }
    return poly;
  }

  of(variable: number, shape: Shape): Poly {
    return this.polyOf(this.numberOf(variable, shape));
  }

  /** The variable's index. */
  position(variable: number): Poly {
    return this.of(variable, this.shapes.power(this.sizes[variable], 1));
  }

  indicator(variable: number, index: number): Poly {
    return this.of(variable, this.shapes.indicator(this.sizes[variable], index));
  }

  /** -1 and +1, for a variable with two values. */
  spin(variable: number): Poly {
    return this.of(variable, this.spinShape);
  }

  /** The variable, if the polynomial has only one; else -1. */
  onlyVariable({ atom, monomials }: Poly): number {
    if (atom >= 0) return this.variableOf[atom];
    const variable = this.variableOf[monomials[0][0]];
    for (const monomial of monomials) if (monomial.length > 1 || this.variableOf[monomial[0]] !== variable) return -1;
    return variable;
  }

  /** The variables that appear, in rising order. */
  support(polys: readonly Poly[]): number[] {
    const seen = this.newVisit();
    const found: number[] = [];
    let rises = true;
    for (const { monomials } of polys) {
      for (let t = 0; t < monomials.length; t++) {
        for (let k = 0; k < monomials[t].length; k++) {
          const variable = this.variableOf[monomials[t][k]];
          if (!seen.add(variable)) continue;
          rises &&= found.length === 0 || found[found.length - 1] < variable;
          found.push(variable);
        }
      }
    }
    return rises ? found : found.sort((a, b) => a - b);
  }

  /** An empty set of variables. It holds until the next is asked for. */
  newVisit(): Visit {
    return this.visit.begin(this.sizes.length);
  }

  /** How many assignments the variables have. */
  cells(variables: readonly number[]): number {
    return variables.reduce((cells, variable) => cells * this.sizes[variable], 1);
  }

  /**
   * Whether two monomials, given by where they start, are never both non-zero, and in order: they first differ in
   * indicators of one variable, with the earlier index first. A chain of such monomials has one non-zero at most.
   */
  excludes(first: ArrayLike<number>, s: number, second: ArrayLike<number>, t: number, length: number): boolean {
    for (let k = 0; k < length; k++) {
      const a = first[s + k];
      const b = second[t + k];
      if (a === b) continue;
      const earlier = this.shapeOf[a].indicated;
      return this.variableOf[a] === this.variableOf[b] && earlier >= 0 && earlier < this.shapeOf[b].indicated;
    }
    return false;
  }
}
