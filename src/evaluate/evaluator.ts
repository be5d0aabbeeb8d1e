import { withNote } from '../diagnostics/diagnostic.js';
import { describeBindings, select, slice } from '../language/access.js';
import type { Definition, Node, NodeOf } from '../language/ast.js';
import { Budget } from '../language/budget.js';
import { isList } from '../language/data.js';
import { type Dependencies, dependenciesOf } from '../language/dependencies.js';
import { asNum, checkListSize, isTrue } from '../language/expect.js';
import { applyFunction, SCALAR_FUNCTIONS } from '../language/functions.js';
import { add, multiply, type Num, negate } from '../language/number.js';
import { applyOperator, COMPARISONS, plus } from '../language/operators.js';
import { lengthOf, readSize, sizeUpTo } from '../language/size.js';
import type { Value } from '../language/value.js';
import { blame, compileAs, compileLoop, type Machine, type Thunk } from './loops.js';

/** Whether the node's work can grow with the data, so that its value is worth keeping. */
const isCostly = (node: Node): boolean =>
  node.kind === 'call'
    ? node.name !== 'len' && node.name !== 'implies' && !SCALAR_FUNCTIONS.has(node.name)
    : node.kind === 'comprehension' || node.kind === 'slice' || (node.kind === 'let' && node.args.length > 0);

/** Compiles expressions to closures over plain values. It is the meaning of the language that lowering must match. */
export class Evaluator implements Machine {
  readonly slots: Value[] = [];
  readonly budget = new Budget();
  /** How many calls of `let`s are open. */
  private depth = 0;
  private families: readonly Value[] = [];
  private random: (() => number) | undefined;
  private readonly bodies = new Map<Definition, Thunk>();

  /** Starts an evaluation, with a value for each family of variables. `random` is what `sample` draws from. */
  assign(families: readonly Value[], random?: () => number): void {
    this.random = random;
    this.families = families;
    this.budget.restart();
  }

  /** Setting this begins another evaluation, with a whole budget. */
  set steps(_: 0) {
    this.budget.restart();
  }

  compile(node: Node): Thunk {
    const compute = this.compileNode(node);
    return isCostly(node) ? this.invariant(node, compute) : compute;
  }

  /** Keeps the node's last value while the names that it reads stay the same, so a loop invariant is worked out once. */
  private invariant(node: Node, compute: Thunk): Thunk {
    const { slots, budget } = this;
    const inputs: Value[] = [];
    let dependencies: Dependencies | undefined;
    let value: Value | undefined;
    let validFor = this.families;
    return () => {
      // Outside every loop and `let`, the node runs once an evaluation, and keeping its value would only hold memory.
      if (budget.loops.length === 0 && this.depth === 0) return compute();
      dependencies ??= dependenciesOf(node);
      const { slots: read, usesVariables, isRandom } = dependencies;
      let isKept = value !== undefined && !isRandom && (!usesVariables || validFor === this.families);
      for (let k = 0; isKept && k < read.length; k++) isKept = inputs[k] === slots[read[k]];
      if (isKept) return value as Value;
      value = compute();
      validFor = this.families;
      for (let k = 0; k < read.length; k++) inputs[k] = slots[read[k]];
      return value;
    };
  }

  private compileNode(node: Node): Thunk {
    const { slots } = this;
    switch (node.kind) {
      case 'constant': {
        const { value } = node;
        return () => value;
      }
      case 'local': {
        const { slot } = node;
        return () => slots[slot];
      }
      case 'variable': {
        const { family } = node;
        return () => this.families[family];
      }
      case 'let':
        return this.definition(node);
      case 'call':
        return this.call(node);
      case 'sum': {
        const terms = node.terms.map((term, i) =>
          node.signs[i] < 0 ? compileAs(this, term, (value) => negate(asNum(value))) : this.compile(term),
        );
        return this.fold(node, terms, add, plus);
      }
      case 'product':
        return this.fold(node, this.compileAll(node.factors), multiply, (a, b) => multiply(asNum(a), asNum(b)));
      case 'operator': {
        const apply = (a: Value, b: Value): Num => applyOperator(node.operator, asNum(a), asNum(b));
        return this.fold(node, this.compileAll([node.left, node.right]), apply, apply);
      }
      case 'compare':
        return this.comparison(node);
      case 'and':
      case 'or': {
        const operands = node.operands.map((operand) => compileAs(this, operand, isTrue));
        if (node.kind === 'and') return () => Number(operands.every((holds) => holds()));
        return () => Number(operands.some((holds) => holds()));
      }
      case 'not':
        return compileAs(this, node.operand, (value) => (isTrue(value) ? 0 : 1));
      case 'if': {
        const holds = compileAs(this, node.condition, isTrue);
        const [whenTrue, whenFalse] = this.compileAll([node.whenTrue, node.whenFalse]);
        return () => (holds() ? whenTrue() : whenFalse());
      }
      case 'list': {
        const items = this.compileAll(node.items);
        return this.counted(node, () => items.map((item) => item()));
      }
      case 'index':
        return this.index(node);
      case 'slice': {
        const target = this.compile(node.target);
        const [from, to, step] = [node.from, node.to, node.step].map((bound) => bound && this.compile(bound));
        return this.counted(node, () => slice(target(), from?.(), to?.(), step?.()));
      }
      case 'comprehension':
        return this.comprehension(node);
    }
  }

  private compileAll(nodes: readonly Node[]): Thunk[] {
    return nodes.map((node) => this.compile(node));
  }

  /** An operation that may fault, and whose result counts towards the step limit. */
  private counted(node: Node, operation: Thunk): Thunk {
    return () => {
      try {
        const result = operation();
        this.budget.addSteps(lengthOf(result));
        return result;
      } catch (error) {
        throw blame(error, node);
      }
    };
  }

  private fold(
    node: Node,
    operands: readonly Thunk[],
    onNumbers: (a: number, b: number) => Num,
    onValues: (a: Value, b: Value) => Value,
  ): Thunk {
    return () => {
      try {
        let result = operands[0]();
        for (let i = 1; i < operands.length; i++) {
          const next = operands[i]();
          if (typeof result === 'number' && typeof next === 'number') result = onNumbers(result, next);
          else {
            result = onValues(result, next);
            this.budget.addSteps(lengthOf(result));
          }
        }
        return result;
      } catch (error) {
        throw blame(error, node);
      }
    };
  }

  private comparison(node: NodeOf<'compare'>): Thunk {
    const operands = this.compileAll(node.operands);
    const relations = node.operators.map((operator) => COMPARISONS[operator]);
    return () => {
      try {
        let left = operands[0]();
        for (let i = 0; i < relations.length; i++) {
          const right = operands[i + 1]();
          if (isList(left)) this.budget.addSteps(readSize(left));
          if (!relations[i](left, right)) return 0;
          left = right;
        }
        return 1;
      } catch (error) {
        throw blame(error, node);
      }
    };
  }

  private index(node: NodeOf<'index'>): Thunk {
    const target = this.compile(node.target);
    const indices = this.compileAll(node.indices);
    return () => {
      let value = target();
      for (let at = 0; at < indices.length; at++) {
        const index = indices[at]();
        const item = typeof index === 'number' && isList(value) ? value[index] : undefined;
        if (item !== undefined) {
          value = item;
          continue;
        }
        try {
          return select(value, [index, ...indices.slice(at + 1).map((later) => later())]);
        } catch (error) {
          throw blame(error, node);
        }
      }
      return value;
    };
  }

  /** The memory of a value whose making began at step `start`. What it only shares with older values cost no steps. */
  private heldBy(value: Value, start: number): number {
    return typeof value === 'object' ? sizeUpTo(value, 2 * (this.budget.spent - start) + 1) : 1;
  }

  private comprehension(node: NodeOf<'comprehension'>): Thunk {
    const { budget } = this;
    const element = this.compile(node.element);
    let items: Value[] = [];
    let held = 0;
    const loop = compileLoop(this, node.clauses, () => {
      const start = budget.spent;
      const item = element();
      const size = this.heldBy(item, start);
      held += size;
      budget.addItems(size);
      checkListSize(items.push(item));
      return false;
    });
    return () => {
      [items, held] = [[], 0];
      try {
        loop();
        return items;
      } finally {
        // Whatever keeps the list counts it again.
        budget.addItems(-held);
      }
    };
  }

  private call(node: NodeOf<'call'>): Thunk {
    const { name } = node;
    const [first] = node.args;
    if (name === 'implies') {
      const [premise, conclusion] = node.args.map((arg) => compileAs(this, arg, isTrue));
      return () => Number(!premise() || conclusion());
    }
    if (first?.kind === 'comprehension' && (name === 'any' || name === 'all')) {
      const holds = compileAs(this, first.element, isTrue);
      const decisive = name === 'any';
      const found = compileLoop(this, first.clauses, () => holds() === decisive);
      return () => Number(found() === decisive);
    }
    if (first?.kind === 'comprehension' && name === 'sum') return this.total(first);
    const args = this.compileAll(node.args);
    return () => {
      try {
        const values = args.map((arg) => arg());
        return applyFunction(name, values, this.random, this.budget);
      } catch (error) {
        throw blame(error, node);
      }
    };
  }

  private total(node: NodeOf<'comprehension'>): Thunk {
    const element = compileAs(this, node.element, asNum);
    let total: Num = 0;
    const loop = compileLoop(this, node.clauses, () => {
      total = add(total, element());
      return false;
    });
    return () => {
      total = 0;
      loop();
      return total;
    };
  }

  private definition(node: NodeOf<'let'>): Thunk {
    const { definition } = node;
    const { parameters } = definition;
    const body = this.bodies.get(definition) ?? this.body(definition);
    this.bodies.set(definition, body);
    if (parameters.length === 0) return body;
    const args = this.compileAll(node.args);
    return () => {
      // An argument may call this same `let`, so none is stored until all are known.
      const values = args.map((arg) => arg());
      for (let i = 0; i < values.length; i++) this.slots[parameters[i].slot] = values[i];
      try {
        this.budget.addCall(++this.depth);
        return body();
      } catch (error) {
        const bindings = describeBindings(parameters, this.slots);
        throw withNote(blame(error, node), `in \`${definition.name}\`, with ${bindings}`);
      } finally {
        this.depth--;
      }
    };
  }

  /** A `let` without arguments is worked out once, or once for each assignment if it uses variables. */
  private body(definition: Definition): Thunk {
    const body = this.compile(definition.body);
    if (definition.parameters.length > 0) return body;
    let value: Value | undefined;
    let validFor = this.families;
    return () => {
      if (value === undefined || (definition.usesVariables && validFor !== this.families)) {
        const start = this.budget.spent;
        value = body();
        validFor = this.families;
        try {
          this.budget.addItems(this.heldBy(value, start));
        } catch (error) {
          throw blame(error, definition.body);
        }
      }
      return value;
    };
  }
}
