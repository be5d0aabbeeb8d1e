import type { Comparison, Node, NodeOf } from '../../language/ast.js';
import { Poly, type Scalar } from '../algebra/poly.js';
import { mix } from '../functions/cases.js';
import { comparison, truthOf } from '../functions/compare.js';
import { isScalar } from '../functions/kinds.js';
import { all, not } from '../functions/logic.js';
import { isWithinTable, tabulate } from '../functions/tabulate.js';
import type { Symbolic, Thunk, Workspace } from '../workspace.js';
import { type Compile, guarded, loop } from './loops.js';

export type Test = () => Scalar;

export function tester(space: Workspace, node: Node, compile: Compile, negated = false): Test {
  const value = compile(node);
  return () => {
    const result = value();
    space.at = node;
    const truth = truthOf(space, result);
    return negated ? not(space.atoms, truth) : truth;
  };
}

/**
 * The truth values that `run` passes to `step`, as `and` evaluates them: each is guarded by those before it, and
 * nothing is evaluated after a 0, which is then the only value.
 */
export function inTurn(space: Workspace, run: (step: (test: Test) => void) => void): Scalar[] {
  const truths: Scalar[] = [];
  let open = true;
  const before = space.guards.length;
  try {
    run((test) => {
      if (!open) return;
      // Loops push guards of their own around a step, so these come off again after it.
      const outer = space.guards.length;
      if (truths.length <= MOST_GUARDS) for (const truth of truths) if (truth instanceof Poly) space.guards.push(truth);
      const truth = test();
      while (space.guards.length > outer) space.guards.pop();
      if (truth === 0) open = false;
      else if (truth !== 1) truths.push(truth);
    });
  } finally {
    while (space.guards.length > before) space.guards.pop();
  }
  return open ? truths : [0];
}

/** Past this many operands, the earlier ones no longer guard the later. */
const MOST_GUARDS = 32;

/**
 * For `and`, `or`, `implies`, and `all` or `any` over a comprehension: truth values whose conjunction is the
 * expression, or its negation when `negated`.
 */
export function conjuncts(
  space: Workspace,
  node: Node,
  compile: Compile,
): { negated: boolean; truths: () => Scalar[] } | undefined {
  const ofTests = (negated: boolean, tests: readonly Test[]) => ({
    negated,
    truths: () => inTurn(space, (step) => tests.forEach(step)),
  });
  if (node.kind === 'and' || node.kind === 'or') {
    const negated = node.kind === 'or';
    return ofTests(
      negated,
      node.operands.map((operand) => tester(space, operand, compile, negated)),
    );
  }
  if (node.kind !== 'call') return undefined;
  const [first, second] = node.args;
  if (node.name === 'implies')
    return ofTests(true, [tester(space, first, compile), tester(space, second, compile, true)]);
  if ((node.name !== 'all' && node.name !== 'any') || first.kind !== 'comprehension') return undefined;
  const negated = node.name === 'any';
  const test = tester(space, first.element, compile, negated);
  let step: (test: Test) => void;
  const run = loop(space, first.clauses, compile, (present) => {
    step(present === 1 ? test : () => not(space.atoms, all(space, [present, not(space.atoms, test())])));
  });
  const truths = (): Scalar[] =>
    inTurn(space, (next) => {
      step = next;
      run(1);
    });
  return { negated, truths };
}

function compareNumbers(operator: Comparison): ((a: number, b: number) => boolean) | undefined {
  if (operator === '==') return (a, b) => a === b;
  if (operator === '!=') return (a, b) => a !== b;
  if (operator === '<') return (a, b) => a < b;
  if (operator === '<=') return (a, b) => a <= b;
  if (operator === '>') return (a, b) => a > b;
  return operator === '>=' ? (a, b) => a >= b : undefined;
}

/** The one link of a comparison that is no chain. */
function comparer(space: Workspace, node: NodeOf<'compare'>): (a: Symbolic, b: Symbolic) => Scalar {
  const [operator] = node.operators;
  const onNumbers = compareNumbers(operator);
  return (a, b) => {
    if (onNumbers && typeof a === 'number' && typeof b === 'number') return onNumbers(a, b) ? 1 : 0;
    space.at = node;
    return comparison(space, operator, a, b);
  };
}

export function compileCompare(space: Workspace, node: NodeOf<'compare'>, compile: Compile): Thunk {
  const operands = node.operands.map(compile);
  if (operands.length === 2) {
    const [left, right] = operands;
    const compare = comparer(space, node);
    return () => compare(left(), right());
  }
  return () => {
    let a = operands[0]();
    const link = (k: number): Scalar => {
      const previous = a;
      a = operands[k + 1]();
      space.at = node;
      return comparison(space, node.operators[k], previous, a);
    };
    const links = inTurn(space, (step) => {
      for (const k of node.operators.keys()) step(() => link(k));
    });
    return all(space, links);
  };
}

export function compileIf(space: Workspace, node: NodeOf<'if'>, compile: Compile): Thunk {
  const test = tester(space, node.condition, compile);
  const [whenTrue, whenFalse] = [compile(node.whenTrue), compile(node.whenFalse)];
  return () => {
    const condition = test();
    if (!(condition instanceof Poly)) return condition === 0 ? whenFalse() : whenTrue();
    const otherwise = not(space.atoms, condition);
    const cases = [guarded(space, condition, whenTrue) ?? null, guarded(space, otherwise, whenFalse) ?? null];
    space.at = node;
    if (cases.every(isScalar) && isWithinTable(space, [condition, ...cases.filter((each) => each instanceof Poly)]))
      return tabulate(space, [condition, ...cases], ([truth, yes, no]) => (truth === 0 ? no : yes));
    return mix(space, [condition, otherwise], cases);
  };
}
