// A constraint as one constraint for each turn of its loops, with the loop values that flat rows do not carry.
import { HamcError } from '../../diagnostics/diagnostic.js';
import { Evaluator } from '../../evaluate/evaluator.js';
import { compileLoop } from '../../evaluate/loops.js';
import { familyValues } from '../../evaluate/values.js';
import { loopNames } from '../../language/access.js';
import type { Clause, Node } from '../../language/ast.js';
import { toData } from '../../language/data.js';
import { dependenciesOf } from '../../language/dependencies.js';
import type { Constraint, Model } from '../../language/model.js';
import type { Data, Value } from '../../language/value.js';

/** A constraint with more turns than this stays whole. */
const MOST_TURNS = 20_000;

export interface Turn extends Constraint {
  /** The values of its loop names. A name that stands for variables has its place in its list instead, as `#2`. */
  readonly at: Record<string, Data>;
}

/** The loops of a constraint, with those of an `all` at its top. */
function loopsOf({ clauses, require }: Pick<Constraint, 'clauses' | 'require'>): Pick<Turn, 'clauses' | 'require'> {
  const [inner] = require.kind === 'call' && require.name === 'all' ? require.args : [];
  if (inner?.kind !== 'comprehension') return { clauses, require };
  return loopsOf({ clauses: [...clauses, ...inner.clauses], require: inner.element });
}

/** The turns of a constraint; the whole of it where they are too many, or cannot be told without the variables. */
export function turnsOf(model: Model, constraint: Constraint): Turn[] {
  const { clauses, require } = loopsOf(constraint);
  const evaluator = new Evaluator();
  const { slots } = evaluator;
  const constant = (value: Value): Node => ({ ...require, kind: 'constant', value });
  const symbolic = new Set<number>();
  const isSymbolic = (node: Node): boolean =>
    dependenciesOf(node).usesVariables || dependenciesOf(node).slots.some((slot) => symbolic.has(slot));

  // A loop over variables also counts its items, in a slot after the model's, and a turn picks its item by that count.
  const placeOf = (depth: number) => ({ name: '', slot: model.slots + depth });
  const isCounted = clauses.map((clause) => {
    const found = isSymbolic(clause.kind === 'for' ? clause.source : clause.condition);
    for (const { slot } of found ? loopNames([clause]) : []) symbolic.add(slot);
    return found;
  });
  const loops = clauses.map((clause, depth): Clause => {
    if (clause.kind === 'if' || !isCounted[depth]) return clause;
    const source: Node = { ...clause.source, kind: 'call', name: 'enumerate', args: [clause.source] };
    return { kind: 'for', pattern: [placeOf(depth), clause.pattern], source };
  });
  const bindings = (clause: Clause, depth: number): Clause[] => {
    if (!isCounted[depth])
      return loopNames([clause]).map((pattern) => ({ kind: 'for', pattern, source: constant([slots[pattern.slot]]) }));
    if (clause.kind === 'if') return [clause];
    const { slot } = placeOf(depth);
    const operands: Node[] = [{ ...require, kind: 'local', slot }, constant(slots[slot])];
    return [clause, { kind: 'if', condition: { ...require, kind: 'compare', operands, operators: ['=='] } }];
  };
  const shown = (clause: Clause, depth: number): (readonly [string, Data])[] =>
    loopNames([clause]).map(({ name, slot }) => [
      name,
      isCounted[depth] ? `#${slots[placeOf(depth).slot]}` : toData(slots[slot]),
    ]);

  const turns: Turn[] = [];
  const { name, span } = constraint;
  const turnOf = (own: readonly Clause[], node: Node, at: Turn['at']): Turn => ({
    name,
    span,
    method: undefined,
    penalty: undefined,
    clauses: own,
    require: node,
    at,
  });
  const known = loops.filter((clause, depth) => clause.kind === 'for' || !isCounted[depth]);
  const loop = compileLoop(evaluator, known, () => {
    turns.push(turnOf(loops.flatMap(bindings), require, Object.fromEntries(clauses.flatMap(shown))));
    return turns.length > MOST_TURNS;
  });
  try {
    evaluator.assign(familyValues(model, new Uint8Array(model.variables.length)));
    if (!loop()) return turns;
  } catch (error) {
    if (!(error instanceof HamcError)) throw error;
  }
  return [turnOf(constraint.clauses, constraint.require, {})];
}

/** How many slots the turns of a model's constraints take. */
export const slotsForTurns = ({ slots, constraints }: Model): number =>
  constraints.reduce((most, constraint) => Math.max(most, slots + loopsOf(constraint).clauses.length), slots);
