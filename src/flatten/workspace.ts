import type { Span } from '../diagnostics/diagnostic.js';
import { formatCount } from '../diagnostics/limits.js';
import { IntList } from '../ir/lists.js';
import type { Reductions } from '../ir/problem.js';
import { type LargeTable, STYLES, type Style, type Target } from '../ir/target.js';
import { type Node, spanOf } from '../language/ast.js';
import { Budget } from '../language/budget.js';
import { Fault, placed } from '../language/fault.js';
import { arrange, type Domain, type Family, type Model, valueAt } from '../language/model.js';
import { type Num, toDouble } from '../language/number.js';
import type { Value } from '../language/value.js';
import { Atoms } from './algebra/atoms.js';
import { affine, Poly, type Scalar } from './algebra/poly.js';
import { fromValues } from './algebra/unary.js';
import { type Dependencies, dependenciesOf } from './interpret/dependencies.js';
import { Fits } from './rows/fit.js';
import { Kinds } from './variable-kinds.js';

/** A name that depends on variables, as its number among all names. */
export class Named {
  constructor(readonly code: Poly) {}
}

/** A list in which item k is present only where `conditions[k]` holds. */
export class Filtered {
  constructor(
    readonly items: readonly Symbolic[],
    readonly conditions: readonly Scalar[],
  ) {}
}

export type Leaf = Poly | Named | Filtered;

/** What an expression gives while the variables are unknown. */
export type Symbolic = Value<Leaf>;

/** A compiled expression, which reads the loop names from the workspace. */
export type Thunk = () => Symbolic;

/** An auxiliary variable while it is being made. Its right index is ⌊max(args) / divisor⌋, and a `floor` has one argument. */
export interface Definition {
  readonly variable: number;
  readonly name: string;
  readonly kind: 'floor' | 'max';
  readonly args: readonly Scalar[];
  readonly divisor: number;
  /** Whether the row that it was made for leaves it no other index, so that it needs no rows of its own. */
  readonly isImplied: boolean;
  readonly span: Span | undefined;
}

/** The state of one flattening. */
export class Workspace {
  readonly atoms = new Atoms();
  readonly auxiliaries = new Map<number, Definition>();
  readonly kinds: Kinds;
  readonly budget: Budget;
  readonly slots: Symbolic[];
  /** Conditions under which the expression at hand is evaluated. */
  readonly guards: Poly[] = [];
  /** How often a guard has excused an undefined value. What was excused must not be cached. */
  excuses = 0;
  /** The operation at hand, where a fault is reported. */
  at: Node | undefined = undefined;
  /** Whether the constraint at hand is meant for a driver, which works on values and gains nothing from auxiliary variables. */
  forDriver = false;
  /** Whether it is meant for a driver or stays a row. No prediction sees it then, so it keeps the default style. */
  takesNoPenalty = false;
  /** Whether constraints are being lowered, rather than the objective. */
  inRows = false;
  readonly fits = new Fits();
  readonly largeTables: LargeTable[] = [];
  private cells = 0;
  /** Items of the lists that are still in use. */
  heldItems = 0;
  readonly names: string[] = [];
  /** Room to note, by variable, its argument in the template that is being written. */
  readonly argumentOf = new IntList();
  private readonly values: (Symbolic | undefined)[];
  private readonly variables = new Map<Symbolic, number>();
  private readonly dependencies = new Map<Node, Dependencies>();
  private readonly families = new Map<Family, Symbolic>();
  private readonly codes = new Map<string, number>();
  private readonly shared = new Map<string, number>();
  private readonly labels = new Map<string, number>();

  constructor(
    readonly model: Model,
    readonly target: Target,
    readonly reductions: Reductions,
  ) {
    this.budget = new Budget(target.maxTerms);
    this.values = new Array(model.variables.length);
    this.slots = new Array<Symbolic>(model.slots).fill(null);
    this.kinds = new Kinds(model, target, reductions);
    const { list, byVariable } = this.kinds;
    for (let variable = 0; variable < model.variables.length; variable++)
      this.atoms.addVariable(list[byVariable.values[variable]].size);
  }

  dependenciesOf(node: Node): Dependencies {
    return dependenciesOf(node, this.dependencies);
  }

  /** Whether the user's encoding of a variable makes its tables linear; undefined when the compiler chooses. */
  isTabular(variable: number): boolean | undefined {
    return this.target.encoding(variable, this.atoms.sizes[variable])?.tabular;
  }

  /** The choice in the target's style. The target hears of each style that would choose otherwise. */
  decide(choose: (style: Style) => boolean): boolean {
    const { target } = this;
    if (this.takesNoPenalty) return choose('mixed');
    const choice = choose(target.style);
    for (const style of STYLES) if (choose(style) !== choice) target.noteRival(style);
    return choice;
  }

  /** Counts the cells of a table that is about to be made. */
  spendCells(cells: number): void {
    this.cells += cells;
    if (this.cells > this.target.maxCells) throw new Fault('over-limit', 'the tables of this lowering are too large');
  }

  /** Counts items of lists as in use, or with a negative count as free again. */
  hold(items: number): void {
    this.heldItems += items;
    this.budget.addItems(items);
  }

  code(name: string): number {
    if (!this.codes.has(name)) this.codes.set(name, this.names.push(name) - 1);
    return this.codes.get(name) ?? 0;
  }

  named(code: Scalar): Named | string {
    return code instanceof Poly ? new Named(code) : this.names[toDouble(code)];
  }

  family(family: Family): Symbolic {
    const value = this.families.get(family) ?? arrange<Leaf>(family, (variable) => this.valueOfVariable(variable));
    this.families.set(family, value);
    return value;
  }

  valueOfVariable(variable: number): Symbolic {
    let value = this.values[variable];
    if (value === undefined) {
      value = this.values[variable] = this.valueOfDomain(variable);
      if (typeof value === 'object' && !this.reductions.substitutions.has(variable))
        this.variables.set(value, variable);
    }
    return value;
  }

  /** The variable whose very value this is, if any. */
  variableOf(value: Symbolic): number | undefined {
    return this.variables.get(value);
  }

  private valueOfDomain(variable: number): Symbolic {
    const declared = this.model.variables[variable].domain;
    const substitution = this.reductions.substitutions.get(variable);
    if (substitution) {
      const values = substitution.indices.map((index) => valueAt(declared, index));
      return this.valueOfTable(substitution.source, values);
    }
    const domain: Domain = this.reductions.domains.get(variable)?.domain ?? declared;
    if (domain.kind === 'range') {
      if (domain.size === 1) return domain.start;
      return domain.type === 'spin'
        ? this.atoms.spin(variable)
        : affine(this.atoms.position(variable), domain.step, domain.start);
    }
    return this.valueOfTable(variable, domain.values);
  }

  private valueOfTable(variable: number, values: readonly (Num | string)[]): Symbolic {
    const numbers = values.map((value) => (typeof value === 'string' ? this.code(value) : value));
    const value = fromValues(this.atoms, variable, numbers);
    return typeof values[0] === 'string' ? this.named(value) : value;
  }

  /** An auxiliary variable with `top + 1` values, shared with any earlier one of the same meaning. Gives its index. */
  define(label: string, kind: Definition['kind'], args: readonly Scalar[], divisor: Num, top: Num): Poly {
    const key = `${kind} ${toDouble(divisor)} ${args.map(keyOf).join('|')}`;
    const variable = this.shared.get(key) ?? this.addAuxiliary(label, kind, args, divisor, top);
    this.shared.set(key, variable);
    return this.atoms.position(variable);
  }

  addAuxiliary(
    label: string,
    kind: Definition['kind'],
    args: readonly Scalar[],
    divisor: Num,
    top: Num,
    isImplied = false,
  ): number {
    const size = toDouble(top) + 1;
    if (!Number.isSafeInteger(size * toDouble(divisor))) {
      throw new Fault(
        'over-limit',
        `this can take ${formatCount(size * toDouble(divisor))} different values, more than doubles can tell apart`,
        'round its numbers to fewer digits',
      );
    }
    const variable = this.atoms.addVariable(size);
    this.kinds.addAuxiliary(label, size);
    const serial = this.labels.get(label) ?? 0;
    this.labels.set(label, serial + 1);
    const { at } = this;
    this.auxiliaries.set(variable, {
      variable,
      name: `@${label}${serial}`,
      kind,
      args,
      divisor: toDouble(divisor),
      isImplied,
      get span() {
        return at && spanOf(at);
      },
    });
    return variable;
  }

  /** Gives a fault the place of the operation at hand. */
  located(error: unknown): unknown {
    return error instanceof Fault ? placed(error, this.at && spanOf(this.at)) : error;
  }
}

const numberKey = (value: Num): string =>
  typeof value === 'number' ? String(value) : `${value.numerator}/${value.denominator}`;

/** Equal for polynomials with the same terms, in any order. */
export function keyOf(value: Scalar): string {
  if (!(value instanceof Poly)) return numberKey(value);
  const terms = value.monomials.map((monomial, t) => `${monomial.join()}*${numberKey(value.coefficients[t])}`);
  return `${numberKey(value.constant)}+${terms.sort().join('+')}`;
}
