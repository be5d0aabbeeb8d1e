import { IntList } from '../ir/lists.js';
import type { Kind, Reductions } from '../ir/problem.js';
import type { Target } from '../ir/target.js';
import type { Domain, Family, Model } from '../language/model.js';
import { formatNum } from '../language/number.js';

function textOf(domain: Domain): string {
  if (domain.kind === 'range')
    return `${domain.type} ${domain.size} ${formatNum(domain.start)} ${formatNum(domain.step)}`;
  return JSON.stringify(domain.values.map((value) => (typeof value === 'string' ? [value] : formatNum(value))));
}

/** Sorts variables into kinds. Those with more than two values must also share a family, since one encoding serves a kind. */
export class Kinds {
  readonly list: Kind[] = [{ size: 1, variable: Infinity }];
  readonly byVariable = new IntList();
  private readonly numbers = new Map<string, number>();

  /** The families whose members are of several kinds. */
  private readonly mixed = new Set<Family>();

  constructor(model: Model, target: Target, { domains, substitutions }: Reductions) {
    const { variables } = model;
    const kindOf = this.byVariable.reserve(variables.length);
    const isReduced = domains.size + substitutions.size > 0;
    let last: { family: Family; domain: Domain; encoding: string | undefined; kind: number } | undefined;
    for (let variable = 0; variable < variables.length; variable++) {
      const { family } = variables[variable];
      if (isReduced && substitutions.has(variable)) {
        this.mixed.add(family);
        continue;
      }
      const domain = (isReduced && domains.get(variable)?.domain) || variables[variable].domain;
      const isBit = domain.type === 'binary' || domain.type === 'spin';
      const encoding = isBit ? undefined : target.encoding(variable, domain.size)?.name;
      const isAlike = family === last?.family || (isBit && family.role === last?.family.role);
      if (!last || !isAlike || domain !== last.domain || encoding !== last.encoding) {
        const key = `${domain.size > 2 ? family.first : family.role} ${encoding} ${textOf(domain)}`;
        last = { family, domain, encoding, kind: this.numberOf(key, domain.size, variable) };
      }
      kindOf[variable] = last.kind;
      if (variable > family.first && last.kind !== kindOf[variable - 1]) this.mixed.add(family);
    }
    this.byVariable.length = variables.length;
  }

  isUniform(family: Family): boolean {
    return !this.mixed.has(family);
  }

  addAuxiliary(label: string, size: number): void {
    this.byVariable.push(this.numberOf(size > 2 ? `@${label} ${size}` : `@${size}`, size, this.byVariable.length));
  }

  private numberOf(key: string, size: number, variable: number): number {
    let kind = this.numbers.get(key);
    if (kind === undefined) {
      kind = this.list.push({ size, variable }) - 1;
      this.numbers.set(key, kind);
    }
    return kind;
  }
}
