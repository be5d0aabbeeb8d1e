import { InstanceWriter } from '../../ir/instances.js';
import { RealList } from '../../ir/lists.js';
import { type Cost, ENERGY_ATTRIBUTES, PLAIN } from '../../ir/problem.js';
import { TemplateWriter } from '../../ir/templates.js';
import { abs, multiply, type Num, toDouble } from '../../language/number.js';
import { merged } from '../algebra/accumulator.js';
import { ONE, Poly, type Scalar } from '../algebra/poly.js';
import type { Batch } from '../batch/batch.js';
import { pool } from '../batch/pool.js';
import type { Recipe } from '../batch/sites.js';
import type { VariableLists } from '../batch/trace.js';
import { writePoly } from '../templates.js';
import type { Workspace } from '../workspace.js';
import { type Extent, extentOf, Precision } from './precision.js';

const SQUARED = { ...PLAIN, squared: 1 };

/** A summand as constant + factor × a template, which is -1 where there is only the constant. */
export interface Summand {
  readonly template: number;
  readonly variables: readonly number[];
  readonly constant: number;
  readonly factor: Num;
  readonly terms: number;
  readonly extent: Extent;
}

/** The same for all turns with one signature. */
export interface SummandRecipe extends Recipe {
  readonly constant: number;
  readonly factor: number;
  readonly terms: number;
  readonly mass: number;
}

/** Some turns of a batch, as a linked list. The other arrays are by turn. */
export interface Turns {
  readonly first: number;
  readonly next: Int32Array;
  readonly scales: Float64Array;
  readonly masses: Float64Array;
}

/** Collects the summands of the cost. Squares stay unexpanded. */
export class CostWriter {
  readonly precision = new Precision();
  private readonly templates = new TemplateWriter(ENERGY_ATTRIBUTES);
  private readonly instances = new InstanceWriter();
  private readonly scales = new RealList();
  /** The constant, and what its additions have rounded away. */
  private constant = 0;
  private lost = 0;

  constructor(private readonly space: Workspace) {}

  /** Writes the template of a value, or of its square. */
  summandOf(given: Scalar, squared: boolean): Summand {
    const { space, templates } = this;
    const value = given instanceof Poly && squared ? merged(given) : given;
    const extent = extentOf(space.atoms, value, squared);
    if (!(value instanceof Poly)) {
      const constant = toDouble(squared ? multiply(value, value) : value);
      return { template: -1, variables: [], constant, factor: 0, terms: 0, extent };
    }
    // A lone term leaves its coefficient to the scale, so that more summands share a template.
    const isLone = !squared && value.monomials.length === 1;
    const variables = writePoly(space, templates, isLone ? new Poly(0, ONE, value.monomials) : value);
    return {
      template: squared ? templates.end(toDouble(value.constant), SQUARED) : templates.end(0, PLAIN),
      variables,
      constant: squared ? 0 : toDouble(value.constant),
      factor: isLone ? value.coefficients[0] : 1,
      terms: value.monomials.length,
      extent,
    };
  }

  add(value: Scalar, scale: Num, squared = false): void {
    if (scale === 0 || value === 0) return;
    const summand = this.summandOf(value, squared);
    this.addCopy(summand, summand.variables, scale);
  }

  /** The same summand over other variables of the same kinds. */
  addCopy(summand: Summand, variables: readonly number[], scale: Num): void {
    if (scale === 0) return;
    this.precision.add(abs(scale), summand.extent, Math.abs(toDouble(scale)) * summand.extent.mass);
    this.addSummand(summand, toDouble(scale), toDouble(multiply(scale, summand.factor)), variables);
  }

  /** The caller accounts for its precision. */
  addSummand(
    summand: Summand,
    scale: number,
    product = scale * toDouble(summand.factor),
    variables = summand.variables,
  ): void {
    this.addConstant(scale * summand.constant);
    if (summand.template < 0 || scale === 0) return;
    this.space.budget.addTerms(summand.terms);
    this.instances.add(summand.template, variables);
    this.scales.push(product);
  }

  /**
   * Adds the turns that have one recipe: `first`, and those that `next` leads to until it gives -1. `masses` gets each
   * one's mass at scale 1. The caller accounts for the precision.
   */
  addTurns(
    recipe: SummandRecipe,
    { starts, variables }: VariableLists,
    { first, next, scales, masses }: Turns,
    batch: Batch,
  ): void {
    const { picks, factor, mass, template } = recipe;
    const { picked } = pool();
    batch.within(batch.size, undefined, undefined, (own) => {
      const [{ kernels }, turns, kept] = [own, own.ints().byteOffset, own.reals()];
      const count = kernels.listScaled(
        first,
        next.byteOffset,
        scales.byteOffset,
        factor,
        mass,
        masses.byteOffset,
        turns,
        kept.byteOffset,
      );
      this.addConstant(kept[count] * recipe.constant);
      if (template < 0 || count === 0) return;
      this.space.budget.addTerms(count * recipe.terms);
      for (const [k, pick] of picks.entries())
        own.kernels.pickItems(
          variables.byteOffset,
          starts.byteOffset,
          pick,
          turns,
          picked.byteOffset + 4 * k,
          picks.length,
          count,
        );
      const { progress } = this.space.budget;
      this.instances.open(template, count);
      this.instances.variables.append(picked.subarray(0, count * picks.length), progress);
      this.scales.append(kept.subarray(0, count), progress);
    });
  }

  /** Gives a function that drops the summands that are added from now on. Their share of the error stays. */
  checkpoint(): () => void {
    const [undo, { constant, lost }, count] = [this.instances.checkpoint(), this, this.scales.length];
    return () => {
      undo();
      [this.constant, this.lost, this.scales.length] = [constant, lost, count];
    };
  }

  finish(): Cost {
    const { error, unit } = this.precision;
    const instances = this.instances.finish(this.templates.finish());
    return { ...instances, constant: this.constant + this.lost, scales: this.scales.finish(), error, unit };
  }

  /** With Neumaier's compensation. */
  private addConstant(value: number): void {
    const sum = this.constant + value;
    this.lost += Math.abs(this.constant) >= Math.abs(value) ? this.constant - sum + value : value - sum + this.constant;
    this.constant = sum;
  }
}
