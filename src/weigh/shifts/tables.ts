// Shifts of cost tables, where exactly one qubit of a line is set: in a one-hot word, or in a permutation matrix.
//
// A constant may be taken off the costs of one line. Between two parallel lines x and y of a permutation matrix,
// Σ (p_a + q_b) x_a y_b over a ≠ b is Σ p_a x_a + Σ q_b y_b, so d(a, b) may become d(a, b) - p_a - q_b. For a tour, that
// takes off what every visit to a remote city costs anyway. No coefficient is left negative, so clearing a bit never costs.
import { assemble, type Weighted } from '../../assemble/assembler.js';
import { oneHot } from '../../encodings/codes/one-hot.js';
import type { Register } from '../../encodings/register.js';
import { InstanceWriter } from '../../ir/instances.js';
import { ENERGY_ATTRIBUTES, isDecision, PLAIN } from '../../ir/problem.js';
import { type Shape, Shapes } from '../../ir/shape.js';
import { TemplateWriter } from '../../ir/templates.js';
import { listOf, minOf } from '../../polynomial/arrays.js';
import { changeBasis } from '../../polynomial/basis.js';
import { hasMoreTerms, orderOf, type Polynomial } from '../../polynomial/terms.js';
import type { Permutation } from '../permutations.js';
import { roundTo, type ShiftRule } from '../shift.js';
import { summandsOf } from '../weighed.js';

const SWEEPS = 8;

/**
 * p and q such that d(a, b) - p_a - q_b has about the same greatest entry in every row and column, off the diagonal. A weight
 * must exceed the greatest entry of all, so it then fits every line, and not just the one with the worst costs. Each sweep
 * takes half of what is left off the rows and half off the columns.
 */
function potentialsOf(table: Float64Array, n: number): Float64Array[] {
  const [p, q] = [new Float64Array(n), new Float64Array(n)];
  const [inRow, inColumn] = [new Float64Array(n), new Float64Array(n)];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    inRow.fill(-Infinity);
    inColumn.fill(-Infinity);
    for (let a = 0; a < n; a++) {
      for (let b = 0; b < n; b++) {
        const left = a === b ? -Infinity : table[a * n + b] - p[a] - q[b];
        inRow[a] = Math.max(inRow[a], left);
        inColumn[b] = Math.max(inColumn[b], left);
      }
    }
    for (let a = 0; a < n; a++) {
      p[a] += inRow[a] / 2;
      q[a] += inColumn[a] / 2;
    }
  }
  return [p, q];
}

/** The cost's terms of order 1 and 2 in bits, and what is being added to them. */
class ShiftedTerms {
  private readonly size: number;
  /** Of the cost with the additions. A pair of qubits a < b has the key a × size + b. */
  private readonly fields: Float64Array;
  private readonly couplings = new Map<number, number>();
  private readonly addedFields: Float64Array;
  private readonly addedCouplings: [first: number, second: number, coefficient: number][] = [];
  private addedConstant = 0;
  /** How much more the tables give an assignment than they did, on average. */
  tableRise = 0;

  constructor(
    { size, terms }: Polynomial,
    private readonly grain: number,
  ) {
    this.size = size;
    [this.fields, this.addedFields] = [new Float64Array(size), new Float64Array(size)];
    for (const { order, qubits, coefficients } of terms.filter((block) => block.order <= 2)) {
      for (let t = 0; t < coefficients.length; t++) {
        if (order === 1) this.fields[qubits[t]] = coefficients[t];
        else this.couplings.set(this.keyOf(qubits[2 * t], qubits[2 * t + 1]), coefficients[t]);
      }
    }
  }

  /** Takes the least cost of a line off all its costs. */
  reduceLine(qubits: readonly number[]): void {
    const least = this.roundDown(minOf(qubits.map((qubit) => this.fields[qubit])));
    for (const qubit of qubits) this.addField(qubit, -least);
    this.addedConstant += least;
  }

  /** `x[a]` and `y[a]` lie on one crossing line. Only a full table is shifted, so that no coupling is new. */
  reduceTable(x: readonly number[], y: readonly number[]): void {
    const n = x.length;
    const table = new Float64Array(n * n);
    const eachCell = (visit: (a: number, b: number) => void): void => {
      for (let a = 0; a < n; a++) for (let b = 0; b < n; b++) if (a !== b) visit(a, b);
    };
    for (let a = 0; a < n; a++) {
      for (let b = 0; b < n; b++) {
        table[a * n + b] = a === b ? 0 : (this.couplings.get(this.keyOf(x[a], y[b])) ?? 0);
        if (a !== b && table[a * n + b] === 0) return;
      }
    }
    const [p, q] = potentialsOf(table, n).map((side) => side.map((value) => roundTo(value, this.grain)));
    let least = Infinity;
    eachCell((a, b) => {
      least = Math.min(least, table[a * n + b] - p[a] - q[b]);
    });
    for (let a = 0; a < n; a++) {
      p[a] += this.roundDown(least);
      this.addField(x[a], p[a]);
      this.addField(y[a], q[a]);
      this.tableRise -= (p[a] + q[a]) / n;
    }
    eachCell((a, b) => {
      this.couplings.set(this.keyOf(x[a], y[b]), table[a * n + b] - p[a] - q[b]);
      if (p[a] + q[b] !== 0) this.addedCouplings.push([Math.min(x[a], y[b]), Math.max(x[a], y[b]), -p[a] - q[b]]);
    });
  }

  /** What has been added, as one instance over the variables that own the lines' qubits. Undefined if that is nothing. */
  addition(register: Register, lines: readonly (readonly number[])[]): Weighted | undefined {
    const { addedFields, addedCouplings } = this;
    if (addedCouplings.length === 0 && addedFields.every((field) => field === 0)) return undefined;
    const [templates, instances, shapes] = [new TemplateWriter(ENERGY_ATTRIBUTES), new InstanceWriter(), new Shapes()];
    const [isOnLine, variables] = [new Set(lines.flat()), [] as number[]];
    /** By qubit: its variable's argument, and the indicator that is its value on code words. */
    const bits: (readonly [argument: number, indicator: Shape])[] = [];
    for (let variable = 0; variable < register.kindOf.length; variable++) {
      if (register.width(variable) === 0 || !isOnLine.has(register.first[variable])) continue;
      const { size } = register.kind(variable);
      for (let index = 0; index < size; index++) {
        const bit = register.encoding(variable).word(index, size).indexOf(1);
        if (bit >= 0) bits[register.first[variable] + bit] = [variables.length, shapes.indicator(size, index)];
      }
      variables.push(variable);
      templates.addArgument(register.kindOf[variable]);
    }
    addedFields.forEach((field, qubit) => {
      if (field === 0) return;
      templates.addFactor(...bits[qubit]);
      templates.addTerm(field);
    });
    for (const [first, second, coefficient] of addedCouplings) {
      templates.addFactor(...bits[first]);
      templates.addFactor(...bits[second]);
      templates.addTerm(coefficient);
    }
    instances.add(templates.end(this.addedConstant, PLAIN), variables);
    return { instances: instances.finish(templates.finish()), weights: Float64Array.of(1) };
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.size + Math.max(a, b);
  }

  private addField(qubit: number, value: number): void {
    this.fields[qubit] += value;
    this.addedFields[qubit] += value;
  }

  private roundDown(value: number): number {
    return Math.floor(value / this.grain) * this.grain;
  }
}

/** The lines across and the lines down, each with its qubits in the order of the lines that cross it. */
function gridsOf([across, down]: Permutation): number[][][] {
  const columnOf = new Map(down.flatMap(({ qubits }, column) => qubits.map((qubit) => [qubit, column] as const)));
  const grid = across.map(({ qubits }) => qubits.toSorted((a, b) => (columnOf.get(a) ?? 0) - (columnOf.get(b) ?? 0)));
  return [grid, listOf(grid.length, (column) => grid.map((line) => line[column]))];
}

export const tables: ShiftRule = (shift, { weighed, permutations, grain, mostTerms }) => {
  const { penalized, inner } = weighed;
  const { register, plan } = penalized;
  const onLines = new Set(permutations.flat(2).map(({ core }) => core));
  const words = penalized.cores.filter(
    (variable, core) =>
      !onLines.has(core) && register.encoding(variable) === oneHot && isDecision(plan.problem.model, variable),
  );
  if (!inner || permutations.length + words.length === 0) return undefined;
  const { terms, basis } = inner.assembly.polynomial;
  if (hasMoreTerms(terms, mostTerms) || (basis === 'spin' && orderOf(terms) > 2)) return undefined;
  const { polynomial } = assemble(
    register,
    summandsOf(penalized, { cost: true, additions: shift.additions }),
    Infinity,
  );
  const shifted = new ShiftedTerms(changeBasis(polynomial, 'binary'), grain);
  const grids = permutations.flatMap(gridsOf);
  for (const grid of grids)
    for (const [k, x] of grid.entries()) for (const y of grid.slice(k + 1)) shifted.reduceTable(x, y);
  const lines = [...grids.flat(), ...words.map((variable) => register.qubitsOf(variable))];
  for (const line of lines) shifted.reduceLine(line);
  const addition = shifted.addition(register, lines);
  // In the inner layer words are valid and lines hold, so its cost stays as it is. A table has two bits that can be cleared.
  const allowance = 2 * Math.max(0, shifted.tableRise);
  return addition && { additions: [...shift.additions, addition], cost: shift.cost, allowance };
};
