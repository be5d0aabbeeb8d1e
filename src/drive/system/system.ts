import { append, listOf } from '../../polynomial/arrays.js';
import { Partition } from '../../polynomial/partition.js';
import { noState, type Work } from '../work.js';
import {
  type Domains,
  evaluate,
  type Form,
  formOf,
  rangeOf,
  type Step,
  substitute,
  tableRange,
  termsOf,
  variablesOf,
} from './form.js';

/** lower ≤ form ≤ upper. A side that is open is infinite. */
export interface Rule extends Form {
  readonly lower: number;
  readonly upper: number;
}

/** Rules over variables with few values. A state is allowed when it meets them all. */
export interface System {
  readonly domains: Domains;
  readonly rules: readonly Rule[];
}

/** An allowed state, and steps that join all allowed states if each acts exactly where both its ends are allowed. */
export interface Walk {
  readonly start: readonly number[];
  readonly steps: readonly Step[];
  /** More such steps, which take every allowed state to an allowed one. */
  readonly swaps?: readonly Step[];
}

export const ruleOf = ({ constant, singles, products }: Form, lower: number, upper: number): Rule => ({
  constant,
  singles,
  products,
  lower,
  upper,
});

export function holds(rule: Rule, valueAt: (variable: number) => number): boolean {
  const sum = evaluate(rule, valueAt);
  return rule.lower <= sum && sum <= rule.upper;
}

/** For each variable, the rules that have it. */
export function incidence({ domains, rules }: System): Rule[][] {
  const lists = domains.map((): Rule[] => []);
  for (const rule of rules)
    for (const variable of rule.products.length === 0 ? rule.singles.keys() : variablesOf(rule))
      lists[variable].push(rule);
  return lists;
}

export const indices = (length: number): number[] => listOf(length, (index) => index);

/** The same allowed states, without values that one rule excludes, rules that always hold, and fixed variables. */
export function propagate(system: System, work: Work): System {
  const domains = [...system.domains];
  const { rules } = system;
  const fixed = (variable: number): number | undefined =>
    domains[variable].length === 1 ? domains[variable][0] : undefined;
  let hasFixed = domains.some(({ length }) => length === 1);
  const reduced = (rule: Rule): Rule =>
    hasFixed && variablesOf(rule).some((variable) => domains[variable].length === 1)
      ? ruleOf(substitute(rule, fixed), rule.lower, rule.upper)
      : rule;
  /** By variable: the numbers of its rules. Most systems lose no value, and never ask. */
  let numbersOf: number[][] | undefined;
  const open = new Array<Rule | undefined>(rules.length);
  const [queue, isQueued] = [indices(rules.length), new Uint8Array(rules.length).fill(1)];
  const requeue = (variable: number): void => {
    if (!numbersOf) {
      numbersOf = domains.map(() => []);
      for (const [r, rule] of rules.entries()) for (const each of variablesOf(rule)) numbersOf[each].push(r);
    }
    for (const r of numbersOf[variable]) {
      if (!isQueued[r]) queue.push(r);
      isQueued[r] = 1;
    }
  };
  for (let at = 0; at < queue.length; at++) {
    const r = queue[at];
    isQueued[r] = 0;
    work.spend(rules[r].singles.size + rules[r].products.length);
    const rule = reduced(rules[r]);
    const [low, high] = rangeOf(rule, domains);
    if (low > rule.upper || high < rule.lower) throw noState();
    open[r] = rule.lower <= low && high <= rule.upper ? undefined : rule;
    rule.singles.forEach((table, variable) => {
      const [least, most] = tableRange(table, domains[variable]);
      const floor = rule.lower - (high - most);
      const ceiling = rule.upper - (low - least);
      if (floor <= least && most <= ceiling) return;
      domains[variable] = domains[variable].filter((value) => floor <= table[value] && table[value] <= ceiling);
      if (domains[variable].length === 0) throw noState();
      hasFixed ||= domains[variable].length === 1;
      requeue(variable);
    });
  }
  return { domains, rules: open.filter((rule) => rule !== undefined) };
}

/** Some of a system's variables, numbered from 0, with all their rules. */
export interface Component extends System {
  readonly variables: readonly number[];
}

/** The parts that no rule joins. */
export function components(system: System): Component[] {
  const { domains, rules } = system;
  const sets = new Partition(domains.length);
  /** By rule: one of its variables, or -1. */
  const anchors = rules.map((rule) => {
    const variables = variablesOf(rule);
    for (let k = 1; k < variables.length; k++) sets.join(variables[k], variables[0]);
    return variables[0] ?? -1;
  });
  const [members, rulesIn] = [new Map<number, number[]>(), new Map<number, Rule[]>()];
  for (let variable = 0; variable < domains.length; variable++) append(members, sets.find(variable), variable);
  const parts = [...members.values()];
  if (parts.length === 1) return [{ ...system, variables: parts[0] }];
  for (let r = 0; r < rules.length; r++) if (anchors[r] >= 0) append(rulesIn, sets.find(anchors[r]), rules[r]);
  return parts.map((variables) => {
    const place = new Map(variables.map((variable, at) => [variable, at]));
    const renumbered = (rule: Rule): Rule => {
      const terms = termsOf(rule).map(({ coefficient, factors }) => ({
        coefficient,
        factors: factors.map(({ variable, table }) => ({ variable: place.get(variable) as number, table })),
      }));
      return ruleOf(formOf(rule.constant, terms), rule.lower, rule.upper);
    };
    return {
      variables,
      domains: variables.map((variable) => domains[variable]),
      rules: (rulesIn.get(sets.find(variables[0])) ?? []).map(renumbered),
    };
  });
}

/** Steps between each value and the next. */
export const path = (variable: number, values: readonly number[]): Step[] =>
  values.slice(1).map((to, at) => [{ variable, from: values[at], to }]);

export const pairsOf = <T>(items: readonly T[]): [T, T][] =>
  items.flatMap((first, at) => items.slice(at + 1).map((second): [T, T] => [first, second]));

export const neighboursOf = <T>(items: readonly T[]): [T, T][] =>
  items.slice(1).map((second, at) => [items[at], second]);

/** For rules over two variables: at each value of `other`, the values of `variable` that break one. */
export function conflicts(rules: readonly Rule[], variable: number, other: number, domains: Domains): number[][] {
  return domains[other].map((value) => {
    const forms = rules.map((rule) => substitute(rule, (each) => (each === other ? value : undefined)));
    return domains[variable].filter((own) =>
      forms.some(({ constant, singles }, r) => {
        const sum = constant + (singles.get(variable)?.[own] ?? 0);
        return sum < rules[r].lower || sum > rules[r].upper;
      }),
    );
  });
}

/** A variable's rules by the one other variable that each has; undefined if some rule has more. */
export function byNeighbour(rules: Iterable<Rule>, variable: number): Map<number, Rule[]> | undefined {
  const found = new Map<number, Rule[]>();
  for (const rule of rules) {
    const pair = rule.singles.size > 2 ? [] : variablesOf(rule);
    if (pair.length !== 2) return undefined;
    append(found, pair[0] === variable ? pair[1] : pair[0], rule);
  }
  return found;
}
