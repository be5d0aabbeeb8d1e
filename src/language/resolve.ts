import type { Code } from '../diagnostics/catalogue.js';
import { Errors, fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { ArrayExpression, isArrayProduct } from './arrays.js';
import type { Clause, Definition, Local, Node, NodeOf, Origin, Pattern } from './ast.js';
import { Builder, isCondition } from './builder.js';
import type { Builtin } from './builtins/builtin.js';
import { REPEAT } from './builtins/structural.js';
import { placed } from './fault.js';
import { ABSENT, BUILTINS } from './functions.js';
import { withLookups } from './lookups.js';
import { Shapes } from './shapes.js';
import type { ClauseSyntax, Extent, Name, PatternSyntax, Syntax } from './syntax.js';
import type { Value } from './value.js';

/** What a name of the model stands for. A variable whose `when` is false has no family. */
export type Meaning =
  | { readonly kind: 'param'; readonly value: Value; readonly given: boolean }
  | { readonly kind: 'variable'; readonly family: number | undefined }
  | { readonly kind: 'let'; readonly definition: Definition; readonly height: number };

export interface Globals {
  /** `depth` is how deep the name lies in the expression that asks. It may throw a Fault. */
  lookup(name: string, depth: number): Meaning | undefined;
  names(): Iterable<string>;
  newSlot(): number;
  /** Without it, the shape of a variable or a loop name is not known to `@`. */
  readonly shapes?: Shapes;
  /** Whether some variable's domain lists this name. */
  isListed?(name: string): boolean;
  /** Receives each comparison. */
  compared?(node: NodeOf<'compare'>): void;
  /** Receives each subscript. */
  indexed?(node: NodeOf<'index'>): void;
}

/** The tallest tree, counted through `let`s, that the passes walk by recursion. */
export const MAX_HEIGHT = 5 * LIMITS.nesting;

/** How much taller a tree gets by a loop that the resolver writes. */
const LOOP_HEIGHT = 8;
const METHODS = ['keys', 'values', 'items'];
const ITEM_BY_ITEM = 'loop over the rows, as in `a[i] @ x - b[i] for i in range(n)`';

const plural = (count: number): string => `${count} argument${count === 1 ? '' : 's'}`;

/** Resolves the expressions of one entry of a spec, which share its loop names. */
export class Resolver {
  /** The first name that depends on a variable. */
  variableUse: Node | undefined;
  height = 0;
  private readonly locals: Local[] = [];
  private readonly errors = new Errors();
  private origin!: Origin;
  private depth = 0;

  constructor(
    private readonly globals: Globals,
    /** How deep in other expressions this one is being resolved. */
    private readonly base = 0,
  ) {}

  expression(syntax: Syntax, origin: Origin): Node {
    return this.within(origin, () => this.node(syntax));
  }

  /** Their names stay in scope for all that this resolver reads afterwards. */
  loop(clauses: readonly ClauseSyntax[], origin: Origin): Clause[] {
    return this.within(origin, () => this.clauses(clauses));
  }

  parameters(names: readonly Name[], origin: Origin): Local[] {
    return this.within(origin, () => this.bind(names, this.locals.length) as Local[]);
  }

  binds(name: string): boolean {
    return this.locals.some((local) => local.name === name);
  }

  private within<T>(origin: Origin, step: () => T): T {
    this.origin = origin;
    const result = step();
    this.errors.throwIfAny();
    return result;
  }

  private fail(code: Code, at: Extent, message: string, help?: string): never {
    return fail(code, message, { span: this.origin.locate(at.start, at.end), help });
  }

  private reach(height: number, at: Extent): void {
    this.height = Math.max(this.height, height);
    if (this.base + height <= MAX_HEIGHT) return;
    this.fail('over-limit', at, `operations and \`let\`s here nest more than ${MAX_HEIGHT} deep`);
  }

  private node(syntax: Syntax): Node {
    this.reach(++this.depth, syntax);
    const node = this.convert(syntax);
    this.depth--;
    return node;
  }

  private nodes(list: readonly Syntax[]): Node[] {
    return list.map((syntax) => this.node(syntax));
  }

  /** Each node is spelt out: a spread would give it a hidden class of its own, at several times the memory. */
  private convert(syntax: Syntax): Node {
    const { origin } = this;
    const { start, end } = syntax;
    switch (syntax.kind) {
      case 'literal':
        return { kind: 'constant', origin, start, end, value: syntax.value };
      case 'name':
        return this.use(syntax, syntax, undefined);
      case 'call':
        return this.use(syntax, syntax.callee, syntax.args);
      case 'builtin':
        return this.builtin(syntax, syntax.name, this.nodes(syntax.args));
      case 'method':
        return this.method(syntax, syntax.callee, this.node(syntax.target), this.nodes(syntax.args));
      case 'matmul': {
        const operands = this.nodes(syntax.operands);
        return this.arrays(syntax, operands.length, (arrays) => arrays.product(operands));
      }
      case 'sum': {
        const terms = this.nodes(syntax.terms);
        if (terms.some(isArrayProduct))
          this.fail('wrong-type', syntax, 'lists are not added item by item', ITEM_BY_ITEM);
        return { kind: 'sum', origin, start, end, terms, signs: syntax.signs };
      }
      case 'product': {
        const factors = this.nodes(syntax.operands);
        if (factors.length > 2 || factors[0].kind !== 'list') return { kind: 'product', origin, start, end, factors };
        return { kind: 'call', origin, start, end, name: REPEAT, args: factors };
      }
      case 'and':
      case 'or':
        return { kind: syntax.kind, origin, start, end, operands: this.nodes(syntax.operands) };
      case 'list':
        return { kind: 'list', origin, start, end, items: this.nodes(syntax.operands) };
      case 'operator': {
        const [left, right] = this.nodes([syntax.left, syntax.right]);
        return { kind: 'operator', origin, start, end, operator: syntax.operator, left, right };
      }
      case 'compare': {
        const { kind, operators } = syntax;
        const node = { kind, origin, start, end, operators, operands: this.nodes(syntax.operands) };
        return this.comparison(node);
      }
      case 'not':
        return { kind: 'not', origin, start, end, operand: this.node(syntax.operand) };
      case 'if': {
        const [whenTrue, condition, whenFalse] = this.nodes([syntax.whenTrue, syntax.condition, syntax.whenFalse]);
        return { kind: 'if', origin, start, end, condition, whenTrue, whenFalse };
      }
      case 'index': {
        const target = this.node(syntax.target);
        const node = { kind: syntax.kind, origin, start, end, target, indices: this.nodes(syntax.indices) };
        this.globals.indexed?.(node);
        return node;
      }
      case 'slice': {
        const target = this.node(syntax.target);
        const subscripts = syntax.subscripts.map((each) =>
          each.kind === 'bounds' ? each.bounds.map((bound) => bound && this.node(bound)) : this.node(each),
        );
        return this.arrays(syntax, subscripts.length - 1, (arrays) => arrays.section(target, subscripts));
      }
      case 'comprehension': {
        const [outer, depth] = [this.locals.length, this.depth];
        const clauses = this.clauses(syntax.clauses);
        const element = this.node(syntax.element);
        [this.locals.length, this.depth] = [outer, depth];
        return { kind: 'comprehension', origin, start, end, element, clauses };
      }
    }
  }

  private builder({ start, end }: Extent): Builder {
    return new Builder({ origin: this.origin, start, end }, () => this.globals.newSlot());
  }

  /** An array expression, which may nest this many loops around what has been resolved. */
  private arrays(at: Extent, loops: number, write: (arrays: ArrayExpression) => Node): Node {
    this.reach(this.depth + LOOP_HEIGHT * loops, at);
    try {
      return write(new ArrayExpression(this.builder(at), this.globals.shapes ?? new Shapes(() => undefined)));
    } catch (error) {
      throw placed(error, this.origin.locate(at.start, at.end));
    }
  }

  /** Python and NumPy order sets and arrays in other ways than lists, so neither may pass for a list here. */
  private comparison(node: NodeOf<'compare'>): Node {
    const { operands, operators } = node;
    const isSet = (side: Node): boolean =>
      side.kind === 'let' ? isSet(side.definition.body) : side.kind === 'call' && side.name === 'set';
    if (operators.some((operator, k) => /[<>]/.test(operator) && (isSet(operands[k]) || isSet(operands[k + 1])))) {
      this.fail('wrong-type', node, 'sets have no order here', 'for a subset, write `all(a in ys for a in xs)`');
    }
    this.globals.compared?.(node);
    if (!operands.some(isArrayProduct) || operators.some((operator) => operator.endsWith('in'))) return node;
    if (operators.length > 1 || operators[0] === '!=')
      this.fail('wrong-type', node, 'the list that `@` gives cannot be compared in this way', ITEM_BY_ITEM);
    return this.arrays(node, 1, (arrays) => arrays.comparison(operands, operators[0]));
  }

  private method(at: Extent, callee: Name, target: Node, args: Node[]): Node {
    const { name } = callee;
    const build = this.builder(at);
    if (name === 'get') {
      this.checkArity(at, name, args.length, 2, 2);
      const isKey = build.compare(args[0], 'in', build.call('(keys)', target));
      return build.choice(isKey, build.index(target, args[0]), args[1]);
    }
    if (!METHODS.includes(name)) {
      const help = BUILTINS.has(name) ? `call it as \`${name}(...)\`` : 'a map has `keys`, `values`, `items` and `get`';
      this.fail('unknown-name', callee, `there is no method \`${name}\``, help);
    }
    this.checkArity(at, name, args.length, 0, 0);
    return build.call(`(${name})`, target);
  }

  private clauses(clauses: readonly ClauseSyntax[]): Clause[] {
    const resolved = clauses.map((clause): Clause => {
      this.depth++;
      if (clause.kind === 'if') return { kind: 'if', condition: this.node(clause.condition) };
      const source = this.node(clause.source);
      const pattern = this.bind(clause.pattern, this.locals.length);
      if ('slot' in pattern) this.globals.shapes?.noteLoop(pattern.slot, source);
      return { kind: 'for', source, pattern };
    });
    const [first] = resolved;
    return first?.kind === 'for' ? withLookups(resolved, this.builder(first.source)) : resolved;
  }

  private bind(pattern: PatternSyntax, first: number): Pattern {
    if (!('name' in pattern)) return pattern.map((part) => this.bind(part, first));
    const { name } = pattern;
    if (name !== '_' && this.locals.slice(first).some((local) => local.name === name)) {
      this.fail('duplicate-name', pattern, `\`${name}\` is bound twice`);
    }
    const local = { name, slot: this.globals.newSlot() };
    this.locals.push(local);
    return local;
  }

  /** A name, with the arguments of its call. An error here is kept, so that the rest is checked too. */
  private use(at: Extent, callee: Name, written: readonly Syntax[] | undefined): Node {
    const args = written && this.nodes(written);
    const node = this.errors.attempt(() => this.meaning(at, callee, written, args));
    return node ?? { kind: 'constant', origin: this.origin, start: at.start, end: at.end, value: null };
  }

  private lookup(name: Name): Meaning | undefined {
    try {
      return this.globals.lookup(name.name, this.base + this.depth);
    } catch (error) {
      throw placed(error, this.origin.locate(name.start, name.end));
    }
  }

  private meaning(at: Extent, callee: Name, written: readonly Syntax[] | undefined, args: Node[] | undefined): Node {
    const { origin } = this;
    const { start, end } = at;
    const { name } = callee;
    const local = this.locals.findLast((each) => each.name === name);
    const meaning = local ? undefined : this.lookup(callee);
    if (meaning?.kind === 'let' && (meaning.definition.parameters.length > 0 || !args?.length)) {
      const { definition } = meaning;
      this.checkArity(at, name, args?.length ?? 0, definition.parameters.length, definition.parameters.length);
      this.reach(this.depth + meaning.height, at);
      const node: Node = { kind: 'let', origin, start, end, definition, args: args ?? [] };
      if (definition.usesVariables) this.variableUse ??= node;
      return node;
    }
    // A value cannot be called, so a param named `count` or `max` leaves the function within reach.
    if (args && written) return this.call(at, callee, written, args, Boolean(local ?? meaning));
    if (local) return { kind: 'local', origin, start, end, slot: local.slot };
    if (meaning?.kind === 'param') return { kind: 'constant', origin, start, end, value: meaning.value };
    if (meaning?.kind !== 'variable') return this.unknown(callee);
    const node: Node =
      meaning.family === undefined
        ? {
            kind: 'call',
            origin,
            start,
            end,
            name: ABSENT,
            args: [{ kind: 'constant', origin, start, end, value: name }],
          }
        : { kind: 'variable', origin, start, end, family: meaning.family };
    this.variableUse ??= node;
    return node;
  }

  private call(at: Extent, callee: Name, written: readonly Syntax[], args: Node[], isValue: boolean): Node {
    const { name } = callee;
    const place = { origin: this.origin, start: at.start, end: at.end };
    if (name === 'given') {
      this.checkArity(at, name, args.length, 1, 1);
      const meaning = written[0].kind === 'name' ? this.lookup(written[0]) : undefined;
      if (meaning?.kind !== 'param') this.fail('wrong-type', written[0], '`given` takes the name of an input');
      return { kind: 'constant', ...place, value: Number(meaning.given) };
    }
    if (name === 'dot') {
      this.checkArity(at, name, args.length, 2, 2);
      return this.arrays(at, 2, (arrays) => arrays.product(args));
    }
    const builtin = BUILTINS.has(name);
    if (!builtin && isValue) {
      this.fail(
        'wrong-type',
        callee,
        `\`${name}\` is not a function`,
        'index with square brackets, and multiply with `*`',
      );
    }
    return builtin ? this.builtin(at, name, args) : this.unknown(callee);
  }

  private builtin(at: Extent, name: string, args: Node[]): Node {
    const [fewest, most] = BUILTINS.get(name) as Builtin;
    this.checkArity(at, name, args.length, fewest, most);
    if (name === 'int' && isCondition(args[0])) return args[0];
    const [loop] = args;
    if (name === 'sum' && loop.kind === 'comprehension')
      args[0] = this.builder(loop).comprehension(
        loop.element,
        withLookups(loop.clauses, this.builder(loop), loop.element),
      );
    return { kind: 'call', origin: this.origin, start: at.start, end: at.end, name, args };
  }

  private checkArity(at: Extent, name: string, count: number, fewest: number, most: number): void {
    if (count >= fewest && count <= most) return;
    const range = most === Infinity ? `at least ${plural(fewest)}` : `${fewest} to ${plural(most)}`;
    const help = most === 1 && count > 1 ? 'to pass several items, put them in a list' : undefined;
    this.fail('wrong-type', at, `\`${name}\` takes ${fewest === most ? plural(most) : range}, but has ${count}`, help);
  }

  private unknown(at: Name): never {
    const { name } = at;
    if (BUILTINS.has(name)) this.fail('wrong-type', at, `\`${name}\` is a function`, `call it, as \`${name}(...)\``);
    const known = [...this.locals.map((local) => local.name), ...this.globals.names(), ...BUILTINS.keys()];
    // Any one letter is a single edit from any other, which makes no suggestion.
    const near = name.length === 1 ? known.filter((other) => other.toLowerCase() === name.toLowerCase()) : known;
    const help = this.globals.isListed?.(name)
      ? `put quotes around a name from a domain: \`'${name}'\``
      : didYouMean(name, [...near, 'True', 'False']);
    return this.fail('unknown-name', at, `\`${name}\` is not defined`, help);
  }
}
