import { fail } from '../diagnostics/diagnostic.js';
import type { Hamiltonian, Legend, VariableEntry } from '../document/hamiltonian.js';
import { encodingNamed } from '../encodings/encodings.js';
import type { Model } from '../language/model.js';
import { parseStandalone } from '../parse/parse.js';
import { withFixedValues } from './fixed-values.js';

type Encoding = ReturnType<typeof encodingNamed>;

/** Whether `--fix` gave the variable its value. */
export const isFixed = ({ encoding, chosen_by }: VariableEntry): boolean =>
  encoding === 'defined' && chosen_by === 'user';

/** Reads and writes the code words of a Hamiltonian's variables. An encoded index counts the values that were kept. */
export class Codebook {
  /** The model's variables, then the compiler's helpers. */
  readonly entries: readonly VariableEntry[];
  /** With a constraint for each value that `--fix` gave, so it is the problem that was compiled. */
  readonly model: Model;
  /** The level of presolve, where it is above `basic`. */
  readonly presolve: Legend['presolve'];
  private readonly encodings: readonly Encoding[];
  /** A buffer for each length of word. */
  private readonly words: Uint8Array[] = [];

  constructor(hamiltonian: Hamiltonian, model?: Model) {
    const { variables, source, presolve } = hamiltonian.legend();
    this.presolve = presolve;
    this.entries = variables;
    this.model = model ?? parseStandalone(source.spec, hamiltonian.name);
    // A defined variable has the empty word, as any variable with one value has in binary.
    const named = new Map<string, Encoding>([['defined', encodingNamed('binary')]]);
    this.encodings = variables.map(({ encoding, qubits }) => {
      if (!named.has(encoding)) named.set(encoding, encodingNamed(encoding));
      this.words[qubits.length] ??= new Uint8Array(qubits.length);
      return named.get(encoding) as Encoding;
    });
    this.checkEntries();
    const fixed = [...this.model.variables.keys()].filter((variable) => isFixed(variables[variable]));
    this.model = withFixedValues(this.model, new Map(fixed.map((variable) => [variable, this.toDomain(variable, 0)])));
  }

  /** The encoded index that an entry's qubits hold; -1 for an invalid word. */
  read(entry: number, bits: ArrayLike<number>): number {
    const { qubits, size } = this.entries[entry];
    const word = this.words[qubits.length];
    for (let k = 0; k < qubits.length; k++) word[k] = bits[qubits[k]];
    return this.encodings[entry].index(word, size);
  }

  word(entry: number, encoded: number): readonly number[] {
    return this.encodings[entry].word(encoded, this.entries[entry].size);
  }

  write(entry: number, encoded: number, bits: { [qubit: number]: number }): void {
    const word = this.word(entry, encoded);
    this.entries[entry].qubits.forEach((qubit, k) => {
      bits[qubit] = word[k];
    });
  }

  /** For a variable that follows another, only `indices` can tell. */
  toDomain(variable: number, encoded: number): number {
    const { kept } = this.entries[variable];
    if (encoded < 0 || !kept) return encoded;
    return 'from' in kept ? kept.from + encoded : kept[encoded];
  }

  /** -1 for a value that was dropped. */
  fromDomain(variable: number, index: number): number {
    const { kept, size, follows } = this.entries[variable];
    if (follows) return follows.indices.includes(index) ? 0 : -1;
    if (kept && !('from' in kept)) return kept.indexOf(index);
    const encoded = index - (kept?.from ?? 0);
    return encoded >= 0 && encoded < size ? encoded : -1;
  }

  /** The domain index of each of the model's variables; -1 for an invalid word. */
  indices(bits: ArrayLike<number>): number[] {
    return this.model.variables.map((_, variable) => {
      const { follows } = this.entries[variable];
      if (!follows) return this.toDomain(variable, this.read(variable, bits));
      return follows.indices[this.read(follows.variable, bits)] ?? -1;
    });
  }

  /**
   * Whether the qubits can give a variable its value in an assignment: it was not dropped, and is the one that follows from
   * another variable, if it does. `indices` are domain indices, by variable.
   */
  holds(indices: ArrayLike<number>, variable: number): boolean {
    const { follows } = this.entries[variable];
    const encoded = this.fromDomain(follows?.variable ?? variable, indices[follows?.variable ?? variable]);
    return follows ? follows.indices[encoded] === indices[variable] : encoded >= 0;
  }

  /** The qubits of the model's variables. */
  modelQubits(): number[] {
    return this.entries.slice(0, this.model.variables.length).flatMap((entry) => entry.qubits);
  }

  /** A document may have been edited, so its entries are held against its spec. */
  private checkEntries(): void {
    const { variables } = this.model;
    if (this.entries.length < variables.length) {
      fail(
        'invalid-document',
        `the document lists ${this.entries.length} variables, and its spec has ${variables.length}`,
      );
    }
    this.entries.forEach(({ name, qubits, size, kept, follows }, entry) => {
      if (this.encodings[entry].qubits(size) !== qubits.length) {
        fail('invalid-document', `\`${name}\` has the wrong number of qubits for its encoding`);
      }
      if (entry >= variables.length) return;
      const source = follows && follows.variable < variables.length ? this.entries[follows.variable] : undefined;
      if (follows && (size !== 1 || source?.follows || source?.size !== follows.indices.length)) {
        fail('invalid-document', `\`${name}\` follows from something other than the values of a variable with qubits`);
      }
      const listed = follows?.indices ?? (kept && !('from' in kept) ? kept : [this.toDomain(entry, size - 1)]);
      const short = listed === kept && listed.length !== size;
      if (short || listed.some((index) => index >= variables[entry].domain.size)) {
        fail('invalid-document', `\`${name}\` has other values than its domain in the document's spec`);
      }
    });
  }
}
