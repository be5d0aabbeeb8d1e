// `tune` for the library and the channel.
import { fail } from '../diagnostics/diagnostic.js';
import type { Model } from '../language/model.js';
import { wholeOf } from '../options.js';
import type { Executor } from '../solve/sampler/threads.js';
import { tuningText } from '../tune/file.js';
import type { SampleFunction } from '../tune/sampler/machine.js';
import { DEFAULT_CALLS, DEFAULT_SWEEPS, LEAST_CALLS } from '../tune/sampler/tune.js';
import { isCircuit, type Tuned, tuneFor } from '../tune/tune.js';
import { warnOf } from './input.js';
import { searchOptionsOf, settingsOf } from './operations.js';
import type { TuneOptions } from './options.js';
import { targetOf, tuningOf } from './target.js';

/** Its `tuning` is the text of a tuning file. */
export async function tuneWith(
  open: () => Model,
  options: TuneOptions,
  { sample, executor }: { readonly sample?: SampleFunction | undefined; readonly executor?: Executor },
): Promise<Omit<Tuned, 'tuning'> & { readonly tuning: string }> {
  const search = searchOptionsOf(options);
  const [target, settings] = [targetOf(options), settingsOf(options)];
  if (!sample && options.samplerCalls !== undefined) fail('invalid-option', '`--sampler-calls` needs a sampler');
  if (isCircuit(target) && (sample || options.sweeps !== undefined))
    fail('invalid-option', 'circuits are simulated, and take no sampler');
  const sweeps = wholeOf('--sweeps', 1, options.sweeps ?? DEFAULT_SWEEPS);
  const calls = wholeOf('--sampler-calls', LEAST_CALLS, options.samplerCalls ?? DEFAULT_CALLS);
  const means = { sweeps, calls, sample, executor, warn: warnOf(options), earlier: tuningOf(options).sampler };
  const tuned = await tuneFor({ model: open(), settings }, target, { ...search, ...means });
  return { ...tuned, tuning: tuningText(tuned.tuning) };
}
