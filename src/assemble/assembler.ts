import type { Register } from '../encodings/register.js';
import { totalsOf } from '../ir/bounds.js';
import { forEachRun, type Instances, InstanceWriter } from '../ir/instances.js';
import { IntList, type Numbers } from '../ir/lists.js';
import type { Cost, EnergyTemplates } from '../ir/problem.js';
import { WeightTotals } from '../ir/scan.js';
import { arityOf } from '../ir/templates.js';
import type { Ancillas } from '../polynomial/ancillas.js';
import { LONG_SQUARE, TermBuilder } from '../polynomial/builder.js';
import { Gadgets } from '../polynomial/gadgets.js';
import { type Lifted, Lifting, type PenaltySort } from '../polynomial/lifting.js';
import type { Extent } from '../polynomial/precision.js';
import type { Polynomial } from '../polynomial/terms.js';
import { addCopies, type Copied } from './copies.js';
import { Estimate } from './estimate.js';
import { type Expanded, expandOnce } from './expanded.js';
import { Expander } from './expander.js';
import { coreExtent, templateExtent } from './extent.js';
import { Factors } from './factors.js';

/** A template is multiplied out once for all its instances where that saves about this many terms. */
const WORTH_SHARING = 256;

/** A sum of weighted instances and cores, as terms over qubits. */
export interface Assembly {
  readonly polynomial: Polynomial;
  /** Of the products that were too wide to multiply out. */
  readonly ancillas: readonly Ancillas[];
  readonly lifted?: readonly Lifted[];
  /** Before any of its terms merged. */
  readonly extent: Extent;
}

/** Instances, and a weight for each. */
export interface Weighted {
  readonly instances: Instances<EnergyTemplates>;
  readonly weights: Numbers;
  /** Present where these are penalties, so that the products inside their squares may be lifted. */
  readonly penalty?: PenaltySort;
}

export interface Summands {
  /** With it, products are lifted. It must exceed the highest cost less the lowest energy. */
  readonly tieWeight?: number;
  readonly constant?: number;
  readonly sums: readonly Weighted[];
  /** Variables, and a weight for the core of each. */
  readonly cores?: { readonly variables: readonly number[]; readonly weights: Numbers };
  /** Whether the sum is only read by a proof and added to, so that a block of it may be empty. */
  readonly isPartial?: boolean;
}

/** What is known of a table's templates before their instances are added. */
interface Prepared extends Copied {
  readonly factors: Factors;
}

const isCost = (instances: Instances, weights: Numbers): instances is Cost =>
  'scales' in instances && instances.scales === weights;

class Assembler {
  private mass = 0;
  private grain = 1;
  /** The couplings that will come one by one, about. */
  private loosePairs = 0;

  constructor(
    private readonly register: Register,
    private readonly maxOrder: number,
  ) {}

  run({ constant = 0, sums, cores, isPartial, tieWeight }: Summands, onto: Assembly | undefined): Assembly {
    const { register } = this;
    const prepared = sums.map((sum) => this.prepare(sum, tieWeight !== undefined));
    const builder = new TermBuilder(register.coding.basis, onto?.polynomial.size ?? register.size, this.loosePairs);
    const gadgets = new Gadgets(builder, this.maxOrder);
    builder.offset = constant;
    this.include({ mass: Math.abs(constant), grain: 1 });
    const lifting = tieWeight === undefined ? undefined : new Lifting(gadgets, tieWeight);
    for (const [k, { penalty }] of sums.entries()) {
      const expander = new Expander(
        gadgets,
        lifting && penalty && ((scale, terms) => lifting.addSquare(scale, terms, penalty)),
      );
      this.addInstances(builder, expander, prepared[k]);
    }
    if (lifting) this.include(lifting.finish());
    if (cores) this.addCores(gadgets, cores.variables, cores.weights);
    if (onto) builder.addPolynomial(onto.polynomial);
    if (onto) this.include(onto.extent);
    const extent = { mass: this.mass, grain: this.grain };
    return {
      polynomial: builder.finish(this.maxOrder, isPartial),
      ancillas: [...(onto?.ancillas ?? []), gadgets.ancillas],
      lifted: lifting?.lifted ?? [],
      extent,
    };
  }

  private include(a: Extent, b: Extent = { mass: 1, grain: 1 }): void {
    this.mass += a.mass * b.mass;
    this.grain = Math.min(this.grain, a.grain * b.grain);
  }

  private prepare({ instances, weights, penalty }: Weighted, lifts: boolean): Prepared {
    const { coding } = this.register;
    const { templates } = instances;
    const factors = new Factors(templates, coding);
    const totals = isCost(instances, weights)
      ? totalsOf(instances)
      : new WeightTotals(instances, weights, templates.count);
    const expanded = new Array<Expanded | undefined>(templates.count).fill(undefined);
    for (let template = 0; template < templates.count; template++) {
      if (totals.mass(template) === 0) continue;
      this.include(templateExtent(factors, template), { mass: totals.mass(template), grain: totals.grain(template) });
      const { pairs, others, order } = new Estimate(coding, this.maxOrder).addTemplate(factors, template);
      // A long square is kept whole by the builder, which takes less room than its terms.
      const isLongSquare = templates.squared[template] && order <= 2 && pairs >= (LONG_SQUARE * (LONG_SQUARE - 1)) / 2;
      const isLifted = lifts && penalty && templates.squared[template] && order > 2;
      if (!isLongSquare && !isLifted && (totals.count(template) - 1) * (2 + pairs + others) >= WORTH_SHARING) {
        const { argumentStarts, kinds } = templates;
        const widths = Array.from(
          kinds.subarray(argumentStarts[template], argumentStarts[template + 1]),
          (kind) => coding.widths[kind],
        );
        expanded[template] = expandOnce(widths, coding.basis, this.maxOrder, (expander, bases) =>
          expander.addEnergy(factors, template, bases, 1),
        );
      }
      if (!expanded[template] && !isLongSquare) this.loosePairs += totals.count(template) * pairs;
    }
    return { runs: instances, weights, totals, factors, expanded };
  }

  private addInstances(builder: TermBuilder, expander: Expander, prepared: Prepared): void {
    const { runs, weights, totals, factors, expanded } = prepared;
    const { first: firsts } = this.register;
    const { variables } = runs;
    addCopies(builder, prepared, firsts);
    if (expanded.every((shared, template) => shared || totals.mass(template) === 0)) return;
    const room = new IntList();
    forEachRun(runs, (template, first, end, start) => {
      if (expanded[template]) return;
      const arity = arityOf(factors.templates, template);
      const bases = room.reserve(arity);
      for (let instance = first, at = start; instance < end; instance++, at += arity) {
        if (weights[instance] === 0) continue;
        for (let k = 0; k < arity; k++) bases[k] = firsts[variables[at + k]];
        expander.addEnergy(factors, template, bases, weights[instance]);
      }
    });
  }

  /** A core is an instance with one variable, whose kind stands for the template. */
  private addCores(gadgets: Gadgets, variables: readonly number[], weights: Numbers): void {
    const { coding, kindOf, first: firsts } = this.register;
    const writer = new InstanceWriter();
    for (let k = 0; k < variables.length; k++) writer.add(kindOf[variables[k]], variables, k, 1);
    const runs = writer.runs();
    const totals = new WeightTotals(runs, weights, coding.kinds.length);
    const expanded = coding.widths.map((width, kind) => {
      const core = totals.mass(kind) !== 0 && coding.core(kind);
      if (!core) return undefined;
      this.include(coreExtent(core, coding.basis), { mass: totals.mass(kind), grain: totals.grain(kind) });
      const isShared = core.squared.length < LONG_SQUARE && (totals.count(kind) - 1) * width >= WORTH_SHARING;
      return isShared ? expandOnce([width], coding.basis, this.maxOrder, (own) => own.addCore(core, 0, 1)) : undefined;
    });
    addCopies(gadgets.builder, { runs, weights, totals, expanded }, firsts);
    const expander = new Expander(gadgets);
    forEachRun(runs, (kind, first, end) => {
      const core = expanded[kind] ? undefined : coding.core(kind);
      for (let k = first; core && k < end; k++)
        if (weights[k] !== 0) expander.addCore(core, firsts[variables[k]], weights[k]);
    });
  }
}

/** The sum of the summands, and of `onto`. What has a weight of 0 is left out. The weights must not change afterwards. */
export const assemble = (register: Register, summands: Summands, maxOrder: number, onto?: Assembly): Assembly =>
  new Assembler(register, maxOrder).run(summands, onto);
