import { assemble, type Weighted } from '../../assemble/assembler.js';
import type { Warn } from '../../diagnostics/diagnostic.js';
import type { ConstraintEntry, Hamiltonian } from '../../document/hamiltonian.js';
import { oneHot } from '../../encodings/codes/one-hot.js';
import { forEachInstance } from '../../ir/instances.js';
import { degreeOf, lengthOf } from '../../ir/templates.js';
import { penalize } from '../../penalize/penalize.js';
import type { Penalized } from '../../penalize/penalized.js';
import { append, listOf } from '../../polynomial/arrays.js';
import type { Polynomial } from '../../polynomial/terms.js';
import type { Settings } from '../../settings.js';
import { simplify } from '../../simplify/simplify.js';
import { summandsOf, type Weighed, type Weights } from '../../weigh/weighed.js';
import { Activities } from './activities.js';
import { centring } from './centring.js';
import { coreResiduals, rowResiduals } from './residuals.js';

export const silent: Warn = () => {};

/** The penalties that share a name in a tuning file. They are numbered as in `Activities`: rows, and then cores. */
export interface PenaltySet {
  readonly name: string;
  readonly members: readonly number[];
  readonly isUnbalanced: boolean;
  /** Whether it is a constraint of the spec with an inequality whose exact penalty takes slack, or a long product. */
  readonly takesHelpers: boolean;
  /** Whether the user gave its weight, which is then used as given. */
  readonly isGiven: boolean;
}

/** The numbers of a formulation, by penalty. */
export interface Parameters {
  readonly weights: Float64Array;
  readonly multipliers: Float64Array;
  readonly centred: boolean;
}

/** The settings with these encodings too, by family. Those that the settings name stay. */
export const withEncodings = (settings: Settings, encodings: ReadonlyMap<string, string>): Settings => ({
  ...settings,
  encoding: { ...settings.encoding, named: new Map([...encodings, ...settings.encoding.named]) },
});

/** The penalties without those of some groups, which take no slack then. */
function without({ plan }: Penalized, groups: readonly number[], settings: Settings): Penalized {
  return { ...penalize({ ...plan, keptGroups: new Set([...plan.keptGroups, ...groups]) }, settings), plan };
}

/** Weights that no proof covers. */
function unproven(used: Float64Array): Weights {
  const none = new Uint8Array(used.length);
  return { used, safe: used, bounds: new Float64Array(used.length).fill(Infinity), proofs: none, byUser: none };
}

/** A choice of encodings and of penalty forms. It fixes the qubits, and gives a Hamiltonian for any parameters. */
export class Formulation {
  readonly penalized: Penalized;
  readonly activities: Activities;
  readonly sets: readonly PenaltySet[];
  /** The cost alone, at any order. */
  readonly cost: Polynomial;
  /** The compiler's weights for the exact forms. */
  readonly provenWeights: Float64Array;
  private readonly rowCount: number;
  private readonly isUnbalanced: Uint8Array;
  private readonly residuals: Readonly<Record<'rows' | 'squares' | 'cores', Weighted['instances']>>;
  private centringSum: readonly Weighted[] | undefined;

  /** `exact` is the compiler's own weighing under the encodings, and `unbalanced` names constraints. */
  constructor(
    readonly exact: Weighed,
    private readonly settings: Settings,
    readonly encodings: ReadonlyMap<string, string>,
    readonly unbalanced: ReadonlySet<string>,
  ) {
    const { rows, groups } = exact.penalized.plan.problem;
    const relaxed = [...groups.keys()].filter((group) => unbalanced.has(groups[group].name));
    this.penalized = relaxed.length > 0 ? without(exact.penalized, relaxed, settings) : exact.penalized;
    const { register, cores } = this.penalized;
    this.rowCount = rows.count;
    this.activities = new Activities(this.penalized);
    this.isUnbalanced = new Uint8Array(this.activities.count);
    for (const group of relaxed) this.isUnbalanced.fill(1, rows.groupStarts[group], rows.groupStarts[group + 1]);
    this.sets = [...this.rowSets(), ...this.coreSets()];
    this.cost = assemble(register, summandsOf(this.penalized, { cost: true }), Infinity).polynomial;
    // Slack variables come last, and unbalanced rows only take some away, so the others keep their places.
    this.provenWeights = Float64Array.from([...exact.rows.used, ...cores.map((_, k) => exact.cores.used[k])]);
    this.residuals = {
      rows: rowResiduals(rows, false),
      squares: rowResiduals(rows, true),
      cores: coreResiduals(this.penalized),
    };
  }

  /** Whether a penalty may have a multiplier: that of an equation, of an unbalanced row, or of a one-hot word. */
  takesMultiplier(k: number): boolean {
    const { register, cores } = this.penalized;
    if (k >= this.rowCount) return register.encoding(cores[k - this.rowCount]) === oneHot;
    return this.isUnbalanced[k] === 1 || this.activities.lower[k] === this.activities.upper[k];
  }

  /** Empty where the cost has nothing to centre. */
  centring(): readonly Weighted[] {
    this.centringSum ??= [centring(this.cost, this.penalized.register, this.activities) ?? []].flat();
    return this.centringSum;
  }

  /** With the exact forms and the compiler's weights. */
  proven(): Hamiltonian {
    return simplify(this.exact, this.settings, silent);
  }

  /** Every penalty is marked as not proven: each proof assumes that the other penalties are never negative. */
  hamiltonian({ weights, multipliers, centred }: Parameters, warn: Warn = silent): Hamiltonian {
    const { penalized, rowCount, residuals, isUnbalanced } = this;
    const rowWeights = weights.slice(0, rowCount);
    const additions = [
      {
        instances: residuals.squares,
        weights: rowWeights.map((weight, row) => weight * isUnbalanced[row]),
        penalty: 'approximate' as const,
      },
      { instances: residuals.rows, weights: multipliers.slice(0, rowCount) },
      { instances: residuals.cores, weights: multipliers.slice(rowCount) },
    ].filter((sum) => sum.weights.some((weight) => weight !== 0));
    const weighed: Weighed = {
      ...this.exact,
      penalized,
      rows: unproven(rowWeights),
      cores: unproven(weights.slice(rowCount)),
      additions: centred ? [...additions, ...this.centring()] : additions,
      inner: undefined,
    };
    const hamiltonian = simplify(weighed, this.settings, (each) => each.code !== 'unproven-weight' && warn(each));
    const marked = (entry: ConstraintEntry): ConstraintEntry =>
      this.unbalanced.has(entry.name) ? { ...entry, method: 'unbalanced' } : entry;
    return { ...hamiltonian, constraints: hamiltonian.constraints.map(marked) };
  }

  private rowSets(): PenaltySet[] {
    const { problem, keptGroups } = this.penalized.plan;
    const { rows, groups } = problem;
    const { lower, upper } = rows.templates;
    const { slackKinds, penaltyOf, templates } = this.exact.penalized.byTemplate;
    const isWide = new Uint8Array(rows.count);
    forEachInstance(rows, (row, template) => {
      const penalty = penaltyOf[template];
      const isLong = lengthOf(templates, penalty) > 0 && degreeOf(templates, templates.termStarts[penalty]) > 2;
      isWide[row] = Number(lower[template] < upper[template] && (slackKinds[template] >= 0 || isLong));
    });
    return groups.flatMap(({ name, defines }, group) => {
      const first = rows.groupStarts[group];
      const members = listOf(rows.groupStarts[group + 1] - first, (k) => first + k);
      if (members.length === 0 || keptGroups.has(group)) return [];
      const takesHelpers = !defines && members.some((row) => isWide[row]);
      const isGiven = members.some((row) => this.exact.rows.byUser[row]);
      return { name, members, isUnbalanced: this.unbalanced.has(name), takesHelpers, isGiven };
    });
  }

  private coreSets(): PenaltySet[] {
    const { plan, cores } = this.penalized;
    const byName = new Map<string, number[]>();
    cores.forEach((variable, k) => {
      const family = plan.problem.model.variables[variable]?.family.name ?? '@helpers';
      append(byName, `core:${family}`, this.rowCount + k);
    });
    return Array.from(byName, ([name, members]) => {
      const isGiven = members.some((k) => this.exact.cores.byUser[k - this.rowCount]);
      return { name, members, isUnbalanced: false, takesHelpers: false, isGiven };
    });
  }
}
