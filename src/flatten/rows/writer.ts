import { InstanceWriter } from '../../ir/instances.js';
import { IntList } from '../../ir/lists.js';
import { type Group, ROW_ATTRIBUTES, type Rows } from '../../ir/problem.js';
import { TemplateWriter } from '../../ir/templates.js';
import { Fault } from '../../language/fault.js';
import { toDouble } from '../../language/number.js';
import type { Scalar } from '../algebra/poly.js';
import type { Signatures } from '../batch/signature.js';
import { picksOf, type Recipe } from '../batch/sites.js';
import { writePoly } from '../templates.js';
import type { Workspace } from '../workspace.js';
import { coarsened } from './coarsen.js';
import { type Bound, type RangedRow, rangedRowOf } from './ranged-row.js';

/** The rows that one turn of a loop gives, and how many terms they have. */
export interface RowRecipes {
  readonly recipes: readonly Recipe[];
  readonly terms: number;
}

/** Collects rows group by group, and drops those that always hold. */
export class RowWriter {
  readonly groups: Group[] = [];
  private readonly groupStarts = new IntList();
  private readonly templates = new TemplateWriter(ROW_ATTRIBUTES);
  private readonly instances = new InstanceWriter();
  /** While a turn is being recorded: its rows. */
  private recorded: { template: number; variables: number[]; terms: number }[] | undefined;

  constructor(private readonly space: Workspace) {}

  /** The rows from now on belong to this group. */
  open(group: Group): void {
    this.groups.push(group);
    this.groupStarts.push(this.instances.count);
    this.space.forDriver = group.method === 'driver';
    this.space.takesNoPenalty = this.space.forDriver || group.method === 'native';
  }

  add(value: Scalar, lower: Bound | undefined, upper: Bound | undefined): void {
    this.addRow(rangedRowOf(this.space.atoms, value, lower, upper));
  }

  /** True is a row that always holds, and false one that never does. */
  addRow(exact: RangedRow | boolean): void {
    const { space, templates } = this;
    const group = this.groups[this.groups.length - 1];
    const { row, approximate } =
      typeof exact === 'boolean' ? { row: exact, approximate: false } : coarsened(space, exact);
    if (row === false) throw new Fault('infeasible', `the constraint \`${group.name}\` can never hold`);
    if (row === true) return;
    const terms = row.activity.monomials.length;
    space.budget.addTerms(terms);
    const variables = writePoly(space, templates, row.activity);
    const template = templates.end(toDouble(row.activity.constant), {
      lower: toDouble(row.lower),
      upper: toDouble(row.upper),
      max: toDouble(row.span),
      approximate: Number(approximate),
      unbalanced: Number(group.method === 'unbalanced'),
    });
    this.instances.add(template, variables);
    this.recorded?.push({ template, variables, terms });
  }

  /** Says that the rows of this turn depend on earlier turns, so that no other turn may copy them. */
  markUnrepeatable(): void {
    this.recorded = undefined;
  }

  /** Runs `step`, and gives the rows that it adds in terms of a turn's variables; undefined if they have others. */
  record(signatures: Signatures, turn: number, step: () => void): RowRecipes | undefined {
    const rows: NonNullable<typeof this.recorded> = [];
    this.recorded = rows;
    try {
      step();
      if (!this.recorded) return undefined;
    } finally {
      this.recorded = undefined;
    }
    const recipes: Recipe[] = [];
    for (const { template, variables } of rows) {
      const picks = picksOf(variables, signatures, turn);
      if (!picks) return undefined;
      recipes.push({ template, picks });
    }
    return { recipes, terms: rows.reduce((sum, { terms }) => sum + terms, 0) };
  }

  /** Adds the rows of the turns from `first` on while each has recipes, and gives the first that has none. */
  addTurns(known: ReadonlyMap<number, RowRecipes | null>, signatures: Signatures, first: number, size: number): number {
    const { instances } = this;
    const { nodes, starts, variables } = signatures;
    const list = instances.variables;
    if (size - first > 1) list.reserve(starts[size] - starts[first], this.space.budget.progress);
    let terms = 0;
    let turn = first;
    for (let rows = known.get(nodes[turn]); turn < size; turn++) {
      if (turn > first && nodes[turn] !== nodes[turn - 1]) rows = known.get(nodes[turn]);
      if (!rows) break;
      terms += rows.terms;
      for (let r = 0; r < rows.recipes.length; r++) {
        const { template, picks } = rows.recipes[r];
        instances.open(template);
        const into = list.reserve(picks.length);
        for (let k = 0; k < picks.length; k++) into[list.length + k] = variables[starts[turn] + picks[k]];
        list.length += picks.length;
      }
    }
    this.space.budget.addTerms(terms);
    return turn;
  }

  /** Gives a function that drops the rows that are added from now on. */
  checkpoint(): () => void {
    const [undo, { recorded }] = [this.instances.checkpoint(), this];
    const count = recorded?.length ?? 0;
    return () => {
      undo();
      if (recorded) recorded.length = count;
    };
  }

  /** The rows so far. They are valid until the next is added. */
  finish(): Rows {
    const { groupStarts, groups, instances } = this;
    groupStarts.reserve(1)[groups.length] = instances.count;
    return {
      ...instances.finish(this.templates.finish()),
      groupStarts: groupStarts.values.subarray(0, groups.length + 1),
    };
  }
}
