import { type Diagnostic, HamcError, type Warn } from '../diagnostics/diagnostic.js';
import type { Encoded } from '../encodings/encoded.js';
import { search } from '../ir/search.js';
import { append } from '../polynomial/arrays.js';
import type { Settings } from '../settings.js';
import { Assembler } from './assemble.js';
import { nativeOf } from './native.js';
import type { Piece } from './piece.js';
import type { Plan } from './plan.js';
import { type Request, requestsOf } from './requests.js';
import { variablesOfRows } from './rows.js';
import { withDriverSlack } from './slack.js';
import { isSum, MixerSynthesis } from './synthesis.js';
import { NO_STATE } from './work.js';

/** Steps of the search for a start state whose words are valid. */
const START_WORK = 2e6;

/** Values that meet the kept rows, if a piece's own start could hold invalid words or fail plaquettes. */
function soundStart({ problem, register }: Encoded, pieces: readonly Piece[]): readonly number[] | undefined {
  const isLoose = ({ view, rows }: Piece): boolean =>
    !view.readsValues &&
    (view.labels.some((label) => label.length > 1) ||
      [...variablesOfRows(rows)].filter((variable) => register.core(variable)).length > view.cores.length);
  const rows = pieces.flatMap((piece) => piece.rows.map(({ number }) => number));
  return pieces.some(isLoose) ? search(problem, START_WORK, { only: rows, anyWillDo: true }).indices : undefined;
}

/** An error for the requests that were named; else one warning for each reason. */
function reportRefusals(refused: readonly (readonly [Request, string])[], warn: Warn): void {
  const named = refused.some(([{ insisted }]) => insisted);
  const byReason = new Map<string, Request[]>();
  for (const [request, reason] of refused) if (request.insisted === named) append(byReason, reason, request);
  const found = [...byReason].map(([reason, [{ name, span }, ...others]]): Diagnostic => {
    const message = `no driver keeps \`${name}\`${others.length > 0 ? ` and ${others.length} more` : ''}: ${reason}`;
    if (!named) return { code: 'kept-as-penalty', message, span, notes: ['it stays a penalty'] };
    if (reason === NO_STATE) return { code: 'infeasible', message, span };
    return { code: 'no-driver', message, span, help: `use \`--constraints ${name}=penalty\`` };
  });
  if (named) throw new HamcError(found);
  for (const each of found) warn(each);
}

/** Finds a driver for all that it can of what is asked. Each is proven to reach the allowed states and no others. */
export function drive(original: Encoded, settings: Settings, warn: Warn): Plan {
  const asked = requestsOf(original);
  const mayKeepCore: Plan['mayKeepCore'] = (register, variable) => !settings.parity || isSum(register, variable);
  const synthesis = new MixerSynthesis(original, settings);
  synthesis.keep(asked);
  const { pieces, refused } = synthesis;
  const keptGroups = new Set(pieces.flatMap(({ rows }) => rows.map(({ groupNumber }) => groupNumber)));
  const { encoded, variableOf } = withDriverSlack(original, pieces);
  reportRefusals([...refused], warn);

  const inPieces = new Set(pieces.flatMap(({ view }) => view.cores));
  // Moves between values keep a core unasked. It then needs no penalty, unless the user wants that by name.
  const isSpared = (variable: number): boolean =>
    synthesis.cores.has(variable) || !encoded.requests.coreMethod(variable).insisted;
  const keptCores = new Set([...[...inPieces].filter(isSpared), ...synthesis.cores]);
  const native = nativeOf(encoded, settings, { groups: keptGroups, cores: keptCores });
  for (const group of native.groups) keptGroups.add(group);
  for (const variable of native.cores) keptCores.add(variable);
  const driver: Plan['driver'] = (register, kept, size) => {
    const cores = kept.filter((variable) => !native.cores.has(variable));
    const isAsked = asked.length > 0 ? refused.size < asked.length : settings.constraints.bare === 'driver';
    if (!isAsked && cores.length === 0) return null;
    const assembler = new Assembler({ ...encoded, register }, settings, soundStart(encoded, pieces));
    for (const piece of pieces) assembler.addPiece(piece, variableOf);
    for (const variable of cores) if (!inPieces.has(variable)) assembler.addCore(variable);
    return settings.parity ? assembler.overTerms() : assembler.overQubits(size);
  };
  return { ...encoded, keptGroups, keptCores, native, mayKeepCore, driver };
}
