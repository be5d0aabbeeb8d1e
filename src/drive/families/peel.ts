// Systems that changes of one variable at a time join: packing, covering, knapsacks, precedence, colouring.
import { maxOf, sumOf } from '../../polynomial/arrays.js';
import { difference, rangeOf, type Step, variablesOf } from '../system/form.js';
import {
  byNeighbour,
  conflicts,
  holds,
  incidence,
  indices,
  pairsOf,
  type Rule,
  type System,
  type Walk,
} from '../system/system.js';
import { type Allowance, noState } from '../work.js';

/** The sides on which a rule can still break. */
interface Risk {
  readonly above: boolean;
  readonly below: boolean;
}

/** Takes variables out one by one, each in a way that leaves the system joined if what remains is. */
class Peeler {
  readonly steps: Step[] = [];
  /** The variables that give way, with the rules that they then had. */
  readonly yielding: [variable: number, rules: Rule[]][] = [];
  readonly domains: (readonly number[])[];
  private readonly rulesOf: Rule[][];
  private readonly risks = new Map<Rule, Risk>();
  private readonly blocked = new Map<number, number>();

  constructor(
    private readonly system: System,
    private readonly allowance: Allowance,
  ) {
    this.domains = [...system.domains];
    this.rulesOf = incidence(system);
    for (const rule of system.rules) this.assess(rule);
  }

  /** Whether every variable could be taken out. */
  run(): boolean {
    const left = new Set(indices(this.domains.length));
    for (let pending = [...left]; pending.length > 0; ) {
      const taken: Rule[][] = [];
      for (const variable of pending) {
        const rules = this.rulesOf[variable].filter((rule) => this.risks.has(rule));
        if (!this.rest(variable, rules) && !this.giveWay(variable, rules)) continue;
        left.delete(variable);
        taken.push(rules);
      }
      if (left.size === 0) break;
      const touched = new Set(taken.flat());
      for (const rule of touched) if (this.risks.has(rule)) this.assess(rule);
      const near = [...touched].flatMap(variablesOf);
      this.allowance.size.spend(near.length);
      pending = [...new Set(near)].filter((variable) => left.has(variable));
    }
    return left.size === 0;
  }

  private assess(rule: Rule): void {
    const [low, high] = rangeOf(rule, this.domains);
    const risk = { above: high > rule.upper, below: low < rule.lower };
    if (risk.above || risk.below) this.risks.set(rule, risk);
    else this.risks.delete(rule);
  }

  /** A variable with a value that it can always go to may as well stay there. */
  private rest(variable: number, rules: readonly Rule[]): boolean {
    const isHarmless = (from: number, to: number): boolean =>
      rules.every((rule) => {
        const { above, below } = this.risks.get(rule) as Risk;
        const table = rule.products.length === 0 ? rule.singles.get(variable) : undefined;
        if (table) return !(above && table[to] > table[from]) && !(below && table[to] < table[from]);
        const [low, high] = rangeOf(difference(rule, [{ variable, from, to }]), this.domains);
        return !(above && high > 0) && !(below && low < 0);
      });
    const domain = this.domains[variable];
    const rest = domain.reduceRight((best, value) => (isHarmless(best, value) ? value : best));
    if (!domain.every((value) => value === rest || isHarmless(value, rest))) return false;
    domain.forEach((value, at) => {
      if (value === rest) return;
      const nearer = domain[value < rest ? at + 1 : at - 1];
      this.steps.push([{ variable, from: nearer === rest || isHarmless(value, nearer) ? nearer : rest, to: value }]);
    });
    this.domains[variable] = [rest];
    return true;
  }

  /** A variable with more values than its neighbours can block, one of them twice, can always get out of their way. */
  private giveWay(variable: number, rules: Rule[]): boolean {
    const { domains } = this.system;
    const count = domains[variable].length;
    const neighbours = count > 2 ? byNeighbour(rules, variable) : undefined;
    if (!neighbours || neighbours.size + 2 > count) return false;
    const blocks = [...neighbours].map(([other, shared]) => {
      const key = variable * domains.length + other;
      if (!this.blocked.has(key)) {
        this.allowance.size.spend((count * domains[other].length * shared.length) / 16);
        this.blocked.set(key, maxOf(conflicts(shared, variable, other, domains).map((values) => values.length)));
      }
      return this.blocked.get(key) as number;
    });
    if (sumOf(blocks) + maxOf(blocks) >= count) return false;
    this.allowance.size.spend(count * count);
    for (const [from, to] of pairsOf(domains[variable])) this.steps.push([{ variable, from, to }]);
    for (const rule of rules) this.risks.delete(rule);
    this.yielding.push([variable, rules]);
    return true;
  }
}

export function peel(system: System, allowance: Allowance): Walk | undefined {
  const peeler = new Peeler(system, allowance);
  if (!peeler.run()) return undefined;
  const start = peeler.domains.map(([first]) => first);
  const meets = (rules: readonly Rule[]): boolean => rules.every((rule) => holds(rule, (each) => start[each]));
  for (const [variable, rules] of peeler.yielding.toReversed()) {
    for (start[variable] of system.domains[variable]) if (meets(rules)) break;
  }
  if (!meets(system.rules)) throw noState();
  return { start, steps: peeler.steps };
}
