import { countTerms, orderOf, type Polynomial } from '../polynomial/terms.js';
import { incidenceOf } from '../solve/incidence.js';

/** What a Hamiltonian asks of a machine. */
export interface Resources {
  readonly qubits: number;
  readonly terms: number;
  readonly order: number;
  /** The most other qubits that one qubit shares a term with. */
  readonly degree: number;
  /** The largest coefficient over the smallest, in size. */
  readonly range: number;
}

function degreeOf({ size, terms: blocks }: Polynomial): number {
  const { members, memberStarts, terms, termStarts } = incidenceOf(size, blocks);
  /** By qubit: the last qubit that counted it as a neighbour. */
  const countedBy = new Int32Array(size).fill(-1);
  let most = 0;
  for (let qubit = 0; qubit < size; qubit++) {
    let degree = 0;
    countedBy[qubit] = qubit;
    for (let at = termStarts[qubit]; at < termStarts[qubit + 1]; at++) {
      for (let k = memberStarts[terms[at]], end = memberStarts[terms[at] + 1]; k < end; k++) {
        if (countedBy[members[k]] !== qubit) degree++;
        countedBy[members[k]] = qubit;
      }
    }
    most = Math.max(most, degree);
  }
  return most;
}

function rangeOf({ terms }: Polynomial): number {
  let [least, most] = [Infinity, 0];
  for (const { coefficients } of terms) {
    for (let t = 0; t < coefficients.length; t++) {
      least = Math.min(least, Math.abs(coefficients[t]));
      most = Math.max(most, Math.abs(coefficients[t]));
    }
  }
  return most === 0 ? 1 : most / least;
}

export const resourcesOf = (polynomial: Polynomial): Resources => ({
  qubits: polynomial.size,
  terms: countTerms(polynomial.terms),
  order: orderOf(polynomial.terms),
  degree: degreeOf(polynomial),
  range: rangeOf(polynomial),
});
