// Makes each step act exactly where both its ends are allowed: by controls, or by drawing on a rule's slack.
import { ROOT, Trie, UNKNOWN } from '../../flatten/batch/trie.js';
import { type Allowance, Refusal, type Work } from '../work.js';
import { type Cube, outside, type Sink } from './cubes.js';
import { type Domains, difference, endOf, rangeOf, rise, type Step, substitute, variablesOf } from './form.js';
import { type RuleShape, RuleShapes } from './shapes.js';
import type { Rule, System } from './system.js';

/** `width` qubits, of which `top` less the rule's sum are set. */
export interface Slack {
  readonly rule: Rule;
  readonly top: number;
  readonly width: number;
}

export interface Guarded {
  readonly step: Step;
  /** It acts in none of these. */
  readonly barred: Cube[];
  /** How many of each slack's qubits it clears; negative where it sets them. */
  readonly draws: [Slack, number][];
}

/** The most cubes that one rule may give one step: beside narrow slack, beside wide slack, and where it has none. */
const FEW_CUBES = 64;
const SOME_CUBES = 256;
const MOST_CUBES = 1 << 14;
/** A slack may have this many qubits, or as many as its rule has variables. */
const MOST_SLACK = 1 << 12;

/** Gives the sink the states in which the rule holds at one end of the step and fails at the other. */
function bar(rule: Rule, step: Step, domains: Domains, { search }: Allowance, sink: Sink): boolean {
  const { lower, upper } = rule;
  const change = difference(rule, step);
  if (lower === upper) return outside(change, 0, 0, domains, search, sink);
  const [least, most] = rangeOf(change, domains);
  const check = (end: 'from' | 'to', isLower: boolean, isHigher: boolean): boolean => {
    const [floor, ceiling] = [isLower ? lower : -Infinity, isHigher ? upper : Infinity];
    if (floor === -Infinity && ceiling === Infinity) return true;
    return outside(substitute(rule, endOf(step, end)), floor, ceiling, domains, search, sink);
  };
  return check('to', least < 0, most > 0) && check('from', most > 0, least < 0);
}

function slackOf(rule: Rule, domains: Domains): Slack | undefined {
  if (rule.products.length > 0 || rule.lower === rule.upper) return undefined;
  const [low, high] = rangeOf(rule, domains);
  const top = Math.min(rule.upper, high);
  const width = top - Math.max(rule.lower, low);
  return width > Math.max(MOST_SLACK, rule.singles.size) ? undefined : { rule, top, width };
}

/** Whether `count` cubes, this one among them, are still better than slack. */
function toleranceFor(slack: Slack | undefined): (count: number, cube: Cube) => boolean {
  if (!slack) return (count) => count <= MOST_CUBES;
  if (slack.width > slack.rule.singles.size) return (count) => count <= Math.max(SOME_CUBES, slack.width);
  return (count, cube) => count === 1 || (cube.length === 1 && count <= FEW_CUBES);
}

/** The cubes of each shape of rule and each step, over the places of the rule's variables. */
class KnownCubes {
  private readonly trie = new Trie();
  private readonly cubes = new Map<number, readonly Cube[] | undefined>();
  /** The cubes of one variable, by its values and then by the variable. Many rules give the same. */
  private readonly shared = new Map<readonly number[], Cube[]>();

  constructor(private readonly size: Work) {}

  cubesOf(shape: RuleShape, step: Step, find: (step: Step) => Cube[] | undefined): readonly Cube[] | undefined {
    const { trie } = this;
    const { number, variables } = shape;
    let key = trie.child(ROOT, number);
    for (let k = 0; k < step.length; k++)
      key = trie.child(trie.child(trie.child(key, variables.indexOf(step[k].variable)), step[k].from), step[k].to);
    const cubes = this.cubes.get(key);
    if (cubes) return cubes.map((cube) => this.placed(cube, variables));
    if (this.cubes.has(key)) return undefined;
    const found = find(step);
    const local = found?.map((cube): Cube => cube.map(([variable, values]) => [variables.indexOf(variable), values]));
    if (key !== UNKNOWN) this.cubes.set(key, local);
    return found;
  }

  private placed(cube: Cube, variables: readonly number[]): Cube {
    this.size.spend(1 + cube.length);
    if (cube.length !== 1) return cube.map(([place, values]) => [variables[place], values]);
    const [variable, values] = [variables[cube[0][0]], cube[0][1]];
    if (!this.shared.has(values)) this.shared.set(values, []);
    const byVariable = this.shared.get(values) as Cube[];
    byVariable[variable] ??= [[variable, values]];
    return byVariable[variable];
  }
}

/** With `bySums`, every inequality takes slack, and so becomes an equation. */
export function guard(
  system: System,
  steps: readonly Step[],
  bySums: boolean,
  allowance: Allowance,
): { guarded: Guarded[]; slacks: Slack[] } {
  const { domains, rules } = system;
  const guarded = steps.map((step): Guarded => ({ step, barred: [], draws: [] }));
  /** By variable: the numbers of the steps that change it. */
  const stepsOf = domains.map((): number[] => []);
  for (let k = 0; k < steps.length; k++) for (const { variable } of steps[k]) stepsOf[variable].push(k);
  const visited = new Int32Array(steps.length);
  let visit = 0;
  const touching = (variables: readonly number[]): Guarded[] => {
    const own: Guarded[] = [];
    visit++;
    for (let v = 0; v < variables.length; v++) {
      const numbers = stepsOf[variables[v]];
      allowance.size.spend(numbers.length / 4);
      for (let k = 0; k < numbers.length; k++) {
        if (visited[numbers[k]] !== visit) own.push(guarded[numbers[k]]);
        visited[numbers[k]] = visit;
      }
    }
    return own;
  };
  const [shapes, known] = [new RuleShapes(domains), new KnownCubes(allowance.size)];
  const byControls = (rule: Rule, own: readonly Guarded[], slack: Slack | undefined): boolean => {
    const tolerates = toleranceFor(slack);
    const shape = shapes.of(rule);
    const cubesOf = (step: Step): Cube[] | undefined => {
      const cubes: Cube[] = [];
      const fits = bar(rule, step, domains, allowance, (cube) => {
        allowance.size.spend(1 + cube.length);
        return tolerates(cubes.push([...cube]), cube);
      });
      return fits ? cubes : undefined;
    };
    const found: (readonly Cube[])[] = [];
    const fits = own.every(({ step }) => {
      const cubes = shape ? known.cubesOf(shape, step, cubesOf) : cubesOf(step);
      return cubes && found.push(cubes);
    });
    for (let at = 0; fits && at < found.length; at++) for (const cube of found[at]) own[at].barred.push(cube);
    return fits;
  };
  const slacks: Slack[] = [];
  for (const rule of rules) {
    const own = touching(variablesOf(rule));
    const slack = slackOf(rule, domains);
    if ((!bySums || rule.lower === rule.upper) && byControls(rule, own, slack)) continue;
    if (!slack) throw new Refusal('its moves would need too many controls, or too much slack');
    slacks.push(slack);
    for (const { step, draws } of own) draws.push([slack, rise(rule, step)]);
  }
  const canAct = ({ barred, draws }: Guarded): boolean =>
    barred.every((cube) => cube.length > 0) && draws.every(([{ width }, count]) => Math.abs(count) <= width);
  return { guarded: guarded.filter(canAct), slacks };
}
