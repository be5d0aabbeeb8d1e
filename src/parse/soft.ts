import { compileAs } from '../evaluate/loops.js';
import type { Clause, Comparison, Definition, Node } from '../language/ast.js';
import { Builder } from '../language/builder.js';
import { asPrice, PRICE } from '../language/builtins/general.js';
import { dependenciesOf } from '../language/dependencies.js';
import type { SoftConstraint } from '../language/model.js';
import { parseExpression } from '../language/parser.js';
import type { Resolver } from '../language/resolve.js';
import type { Place } from './place.js';
import type { Scope } from './scope.js';
import type { ConstraintSpec, Expression } from './spec.js';

/** By how much `left` must move for the comparison to hold. A strict one takes whole units. */
function distance(build: Builder, left: Node, operator: Comparison, right: Node): Node {
  if (operator === '==') return build.call('abs', build.minus(left, right));
  if (!/[<>]/.test(operator)) return build.not(build.compare(left, operator, right));
  const excess = operator.startsWith('<') ? build.minus(left, right) : build.minus(right, left);
  const units = operator.endsWith('=') ? excess : build.sum([build.call('floor', excess), build.constant(1)]);
  return build.call('max', build.constant(0), units);
}

/** For a `let` that is a condition: one that gives its shortfall. */
const shortfalls = new WeakMap<Definition, Definition>();

/** The units by which a condition is missed. One that measures nothing is missed by 1. */
function shortfall(build: Builder, node: Node): Node {
  const of = (part: Node): Node => shortfall(build, part);
  if (node.kind === 'compare') {
    const { operators, operands } = node;
    return build.sum(operators.map((operator, k) => distance(build, operands[k], operator, operands[k + 1])));
  }
  if (node.kind === 'and') return build.sum(node.operands.map(of));
  if (node.kind === 'or') return build.call('min', ...node.operands.map(of));
  if (node.kind === 'if') return build.choice(node.condition, of(node.whenTrue), of(node.whenFalse));
  if (node.kind === 'let') {
    const definition = shortfalls.get(node.definition) ?? { ...node.definition, body: of(node.definition.body) };
    shortfalls.set(node.definition, definition);
    return { ...node, definition };
  }
  if (node.kind !== 'call') return build.not(node);
  const [first, second] = node.args;
  if (node.name === 'implies') return build.choice(first, of(second), build.constant(0));
  if (node.name === 'all' && first.kind === 'comprehension') return build.sumOver(of(first.element), first.clauses);
  return build.not(node);
}

/** A price that uses no loop name is checked at once, and any other at each turn. */
function priceOf(written: Expression, place: Place, scope: Scope, resolver: Resolver, build: Builder): Node {
  const origin = place.origin(written);
  resolver.variableUse = undefined;
  const price = resolver.expression(parseExpression(origin), origin);
  scope.requireConstant(resolver);
  if (dependenciesOf(price).slots.length > 0) return new Builder(price, () => scope.newSlot()).call(PRICE, price);
  return build.constant(compileAs(scope.evaluator, price, asPrice)());
}

/** `resolver` has the names of the constraint's loop in scope. */
export function softConstraintOf(
  { name, clauses, require }: { name: string; clauses: readonly Clause[]; require: Node },
  spec: ConstraintSpec & { readonly soft: Expression },
  place: Place,
  scope: Scope,
  resolver: Resolver,
): SoftConstraint {
  for (const key of ['method', 'penalty'] as const) {
    if (spec[key] === undefined) continue;
    place
      .at(key)
      .fail('invalid-spec', `a soft constraint is part of the objective, so it has no \`${key}\``, undefined, 'key');
  }
  const build = new Builder(require, () => scope.newSlot());
  const price = priceOf(spec.soft, place.at('soft'), scope, resolver, build);
  return {
    name,
    clauses,
    paid: build.product(price, spec.per === 'unit' ? shortfall(build, require) : build.not(require)),
  };
}
