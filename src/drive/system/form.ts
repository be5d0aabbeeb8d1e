import { highestProduct, type Interval, lowestProduct } from '../../ir/interval.js';

/** A function of one variable, by its value. */
export type Table = readonly number[];

/** The values that each variable may take, rising. */
export type Domains = readonly (readonly number[])[];

export interface Factor {
  readonly variable: number;
  readonly table: Table;
}

/** The factors are of distinct variables. */
export interface Term {
  readonly coefficient: number;
  readonly factors: readonly Factor[];
}

/** constant + Σ a table for each variable + Σ products. It is separable when it has no products. */
export interface Form {
  readonly constant: number;
  readonly singles: ReadonlyMap<number, Table>;
  readonly products: readonly Term[];
}

export interface Change {
  readonly variable: number;
  readonly from: number;
  readonly to: number;
}

/** A move in terms of values. Like a move it goes both ways. */
export type Step = readonly Change[];

export function formOf(constant: number, terms: readonly Term[]): Form {
  const singles = new Map<number, Table>();
  const products: Term[] = [];
  let sum = constant;
  for (const term of terms) {
    const { coefficient, factors } = term;
    if (coefficient === 0) continue;
    if (factors.length === 0) sum += coefficient;
    else if (factors.length > 1) products.push(term);
    else {
      const [{ variable, table }] = factors;
      const known = singles.get(variable);
      const isPlain = coefficient === 1 && !known;
      singles.set(variable, isPlain ? table : table.map((value, at) => coefficient * value + (known?.[at] ?? 0)));
    }
  }
  return { constant: sum, singles, products };
}

export const termsOf = ({ singles, products }: Form): Term[] => [
  ...[...singles].map(([variable, table]) => ({ coefficient: 1, factors: [{ variable, table }] })),
  ...products,
];

export function variablesOf({ singles, products }: Form): number[] {
  if (products.length === 0) return [...singles.keys()];
  return [...new Set([...singles.keys(), ...products.flatMap(({ factors }) => factors.map((each) => each.variable))])];
}

/** The form's value where every variable has one. */
export function evaluate({ constant, singles, products }: Form, valueAt: (variable: number) => number): number {
  let sum = constant;
  singles.forEach((table, variable) => {
    sum += table[valueAt(variable)];
  });
  for (let t = 0; t < products.length; t++) sum += fixTerm(products[t], valueAt).coefficient;
  return sum;
}

type Values = (variable: number) => number | undefined;

function fixTerm({ coefficient, factors }: Term, valueAt: Values): Term {
  const open: Factor[] = [];
  let scale = coefficient;
  for (const factor of factors) {
    const value = valueAt(factor.variable);
    if (value === undefined) open.push(factor);
    else scale *= factor.table[value];
  }
  return { coefficient: scale, factors: open };
}

/** The form over the variables that have no value. */
export const substitute = (form: Form, valueAt: Values): Form =>
  formOf(
    form.constant,
    termsOf(form).map((term) => fixTerm(term, valueAt)),
  );

export const endOf =
  (step: Step, end: 'from' | 'to'): Values =>
  (variable) =>
    step.find((change) => change.variable === variable)?.[end];

/** What a step adds to the tables of single variables. */
export function rise({ singles }: Form, step: Step): number {
  let sum = 0;
  for (const { variable, from, to } of step) {
    const table = singles.get(variable);
    if (table) sum += table[to] - table[from];
  }
  return sum;
}

/** What a step adds to a form, as a form over the other variables. */
export function difference(form: Form, step: Step): Form {
  const [before, after] = [endOf(step, 'from'), endOf(step, 'to')];
  const terms = form.products
    .filter(({ factors }) => factors.some(({ variable }) => before(variable) !== undefined))
    .map((term) => {
      const { coefficient, factors } = fixTerm(term, after);
      return { coefficient: coefficient - fixTerm(term, before).coefficient, factors };
    });
  return formOf(rise(form, step), terms);
}

export function tableRange(table: Table, domain: readonly number[]): Interval {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < domain.length; at++) {
    const entry = table[domain[at]];
    if (entry < low) low = entry;
    if (entry > high) high = entry;
  }
  return [low, high];
}

export function termRange({ coefficient, factors }: Term, domains: Domains): Interval {
  let range: Interval = [coefficient, coefficient];
  for (const { variable, table } of factors) {
    const [low, high] = tableRange(table, domains[variable]);
    range = [lowestProduct(range[0], range[1], low, high), highestProduct(range[0], range[1], low, high)];
  }
  return range;
}

/** Bounds term by term. They are exact for a separable form. */
export function rangeOf({ constant, singles, products }: Form, domains: Domains): Interval {
  let low = constant;
  let high = constant;
  for (const variable of singles.keys()) {
    const range = tableRange(singles.get(variable) as Table, domains[variable]);
    low += range[0];
    high += range[1];
  }
  for (let t = 0; t < products.length; t++) {
    const range = termRange(products[t], domains);
    low += range[0];
    high += range[1];
  }
  return [low, high];
}
