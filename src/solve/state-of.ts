import type { Codebook } from '../decode/codebook.js';
import { bestIndex, emptyScope } from '../decode/encode.js';

/** The state of `size` qubits in which the model's variables have these encoded indices, and the helpers their best. */
export function stateOf(codebook: Codebook, size: number, encoded: readonly number[]): Uint8Array {
  const scope = emptyScope(codebook, size);
  for (let entry = 0; entry < codebook.entries.length; entry++) {
    scope.v[entry] = encoded[entry] ?? bestIndex(codebook, entry, scope)();
    codebook.write(entry, scope.v[entry], scope.q);
  }
  return Uint8Array.from(scope.q);
}

/** A variable's encoded index in an assignment; -1 for a value that was dropped. One that follows another has only 0. */
export const encodedIndex = (codebook: Codebook, indices: readonly number[], variable: number): number =>
  codebook.entries[variable].follows ? 0 : codebook.fromDomain(variable, indices[variable]);

/** The encoded indices of an assignment; undefined where the compile left it no state. */
export const encodedOf = (codebook: Codebook, indices: readonly number[]): number[] | undefined =>
  indices.every((_, variable) => codebook.holds(indices, variable))
    ? indices.map((_, variable) => encodedIndex(codebook, indices, variable))
    : undefined;
