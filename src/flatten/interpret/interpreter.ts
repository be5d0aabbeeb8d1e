import { formatCount, LIMITS } from '../../diagnostics/limits.js';
import { slice } from '../../language/access.js';
import type { Definition, Node, NodeOf } from '../../language/ast.js';
import { Fault } from '../../language/fault.js';
import { isNum, negate } from '../../language/number.js';
import type { Value } from '../../language/value.js';
import { Accumulator } from '../algebra/accumulator.js';
import { productOf, times } from '../algebra/multiply.js';
import { affine, type Scalar } from '../algebra/poly.js';
import { call } from '../functions/calls.js';
import { isList, scalar, unfiltered } from '../functions/kinds.js';
import { all, not } from '../functions/logic.js';
import { operate } from '../functions/numeric.js';
import { apply } from '../functions/tabulate.js';
import { Filtered, type Leaf, type Symbolic, type Thunk, type Workspace } from '../workspace.js';
import { compileCompare, compileIf, conjuncts, tester } from './conditions.js';
import { isSumOver } from './dependencies.js';
import { compileIndex } from './lookup.js';
import { loop, withBindings } from './loops.js';
import { memoized } from './memo.js';

const isSmall = (value: Symbolic): value is number => typeof value === 'number' && (value | 0) === value;

/** Lowers an expression for one binding of its loop names, in exact arithmetic. It compiles each into a closure, once. */
export class Interpreter {
  private readonly lets = new Map<Definition, Thunk>();
  private depth = 0;

  constructor(readonly space: Workspace) {}

  readonly value = (node: Node): Thunk => {
    const thunk = this.compile(node);
    const isOperation = node.kind === 'call' || node.kind === 'comprehension' || node.kind === 'operator';
    if (!isOperation) return thunk;
    const { slots, hasLoop, usesVariables } = this.space.dependenciesOf(node);
    // A function of a variable is tabulated, which is a loop too.
    return hasLoop || usesVariables ? memoized(this.space, slots, thunk) : thunk;
  };

  private compile(node: Node): Thunk {
    const { space, value: compile } = this;
    const logic = conjuncts(space, node, compile);
    if (logic) {
      return () => {
        const truths = logic.truths();
        space.at = node;
        return logic.negated ? not(space.atoms, all(space, truths)) : all(space, truths);
      };
    }
    switch (node.kind) {
      case 'constant': {
        const { value } = node;
        return () => value;
      }
      case 'local': {
        const [{ slots }, { slot }] = [space, node];
        return () => slots[slot];
      }
      case 'variable':
        return () => space.family(space.model.families[node.family]);
      case 'let':
        return this.let(node);
      case 'sum':
        return this.sum(node);
      case 'product':
        return this.product(node);
      case 'operator':
        return this.operator(node);
      case 'compare':
        return compileCompare(space, node, compile);
      case 'not':
        return tester(space, node.operand, compile, true);
      case 'if':
        return compileIf(space, node, compile);
      case 'list': {
        const items = node.items.map(this.value);
        return () => items.map((item) => item());
      }
      case 'index':
        return compileIndex(space, node, compile);
      case 'slice':
        return this.slice(node);
      case 'comprehension':
        return this.comprehension(node);
      default:
        return isSumOver(node) ? this.sumOver(node.args[0]) : this.call(node as NodeOf<'call'>);
    }
  }

  /** `body`, run with the arguments of a `let` in its slots. */
  bound<A = void, T = void>({ definition, args }: NodeOf<'let'>, body: (a: A) => T): (a: A) => T {
    const { space } = this;
    const { parameters } = definition;
    const thunks = args.map(this.value);
    if (args.length === 0) return body;
    return (a) => {
      const values = thunks.map((arg) => arg());
      for (let k = 0; k < values.length; k++) space.slots[parameters[k].slot] = values[k];
      try {
        space.budget.addCall(++this.depth);
        return body(a);
      } catch (error) {
        throw withBindings(space, error, parameters);
      } finally {
        this.depth--;
      }
    };
  }

  private let(node: NodeOf<'let'>): Thunk {
    const { definition } = node;
    let body = this.lets.get(definition);
    if (!body) {
      const slots = definition.parameters.map(({ slot }) => slot);
      body = memoized(this.space, slots, this.value(definition.body));
      this.lets.set(definition, body);
    }
    return this.bound(node, body);
  }

  /** The sum of a comprehension needs no list. */
  private sumOver({ element, clauses }: NodeOf<'comprehension'>): Thunk {
    const { space } = this;
    const summand = this.value(element);
    let sum: Accumulator;
    const run = loop(space, clauses, this.value, (condition) => {
      const value = summand();
      space.at = element;
      sum.add(condition === 1 ? scalar(value) : times(space.atoms, condition, scalar(value)));
    });
    return () => {
      const mark = space.heldItems;
      sum = new Accumulator(space.atoms);
      run(1);
      space.hold(mark - space.heldItems);
      return sum.result();
    };
  }

  private sum(node: NodeOf<'sum'>): Thunk {
    const { space } = this;
    const { signs } = node;
    const terms = node.terms.map(this.value);
    return () => {
      let total: Scalar = 0;
      let many: Accumulator | undefined;
      for (let k = 0; k < terms.length; k++) {
        const term = terms[k]();
        space.at = node;
        if (k === 0 && isList(term) && terms.length > 1 && !signs.includes(-1))
          return this.joined(term, terms.slice(1), node);
        if (!many && isSmall(term) && isSmall(total)) {
          total = signs[k] > 0 ? total + term : total - term;
          continue;
        }
        const value = scalar(term);
        if (many) many.add(value, signs[k]);
        else if (isNum(value)) total = affine(total, 1, signs[k] > 0 ? value : negate(value));
        else if (isNum(total)) total = affine(value, signs[k], total);
        else many = new Accumulator(space.atoms).add(total).add(value, signs[k]);
      }
      return many ? many.result() : total;
    };
  }

  /** `+` on lists. */
  private joined(first: readonly Symbolic[], rest: readonly Thunk[], node: Node): Symbolic {
    return rest.reduce((list, term) => {
      const more = unfiltered(term());
      this.space.at = node;
      if (!isList(more)) throw new Fault('wrong-type', 'only a list can be added to a list');
      return list.concat(more);
    }, first);
  }

  private product(node: NodeOf<'product'>): Thunk {
    const { space } = this;
    const factors = node.factors.map(this.value);
    if (factors.length === 2) {
      const [first, second] = factors;
      return () => {
        const a = first();
        const b = second();
        space.at = node;
        return times(space.atoms, scalar(a), scalar(b));
      };
    }
    return () => {
      const values = factors.map((factor) => factor());
      space.at = node;
      return productOf(space.atoms, values.map(scalar));
    };
  }

  private operator(node: NodeOf<'operator'>): Thunk {
    const { space } = this;
    const [left, right] = [this.value(node.left), this.value(node.right)];
    return () => {
      const a = left();
      const b = right();
      space.at = node;
      return operate(space, node.operator, scalar(a), scalar(b));
    };
  }

  private call(node: NodeOf<'call'>): Thunk {
    const { space } = this;
    const args = node.args.map(this.value);
    const [first] = node.args;
    if (node.name === 'len' && first.kind === 'variable') {
      const { shape, keyed, count } = space.model.families[first.family];
      if (keyed || shape.length > 0) return () => shape[0] ?? count;
    }
    return () => {
      const mark = space.heldItems;
      const values = args.map((arg) => arg());
      space.at = node;
      const result = call(space, node.name, values);
      // The lists that were made for the arguments are garbage now, unless the result is made of them.
      if (isList(result)) space.hold(result.length);
      else space.hold(mark - space.heldItems);
      return result;
    };
  }

  private slice(node: NodeOf<'slice'>): Thunk {
    const target = this.value(node.target);
    const bounds = [node.from, node.to, node.step].map((bound) => bound && this.value(bound));
    return () => {
      const list = target();
      const values = bounds.map((bound) => bound?.() ?? null);
      this.space.at = node;
      return apply(this.space, values, (cell) => {
        const [from, to, step] = cell.map((bound) => (bound ?? undefined) as Value | undefined);
        return slice<Leaf>(unfiltered(list), from, to, step);
      });
    };
  }

  private comprehension(node: NodeOf<'comprehension'>): Thunk {
    const element = this.value(node.element);
    let items: Symbolic[];
    let conditions: Scalar[];
    const run = loop(this.space, node.clauses, this.value, (condition) => {
      conditions.push(condition);
      this.space.hold(1);
      if (items.push(element()) <= LIMITS.listItems) return;
      this.space.at = node;
      throw new Fault('over-limit', `this list passes the limit of ${formatCount(LIMITS.listItems)} items`);
    });
    return () => {
      [items, conditions] = [[], []];
      run(1);
      return conditions.every((condition) => condition === 1) ? items : new Filtered(items, conditions);
    };
  }
}
