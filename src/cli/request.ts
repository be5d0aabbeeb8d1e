// What `compile` and `tune` share for one input: its model, how to compile it, and where the outputs go.
import { extname } from 'node:path';
import type { Command } from 'commander';
import { didYouMean } from '../diagnostics/suggest.js';
import { FORMAT_NAMES, type Format, formatOfPath, isNamedForFormat } from '../emit/formats.js';
import type { Model } from '../language/model.js';
import type { Settings } from '../settings.js';
import { filesOf, type TargetFlags, type TunedTarget, targetOf } from './circuit-options.js';
import { readBytes, STANDARD } from './input.js';
import { loadModel } from './load-model.js';
import { settingsOf } from './options.js';
import { checkOutputs } from './output.js';
import { warn } from './report.js';

export interface OutputFlags extends TargetFlags {
  readonly output?: string;
  readonly map?: string;
  /** With it, the output is text for people, whatever its name. */
  readonly stopAfter?: string;
}

export interface Request {
  readonly model: Model;
  readonly settings: Settings;
  readonly target: TunedTarget;
  readonly output: string;
  readonly map: string | undefined;
  /** Every file that was read. */
  readonly sources: readonly string[];
}

export const addOutputOptions = (command: Command, mapNote = ''): Command =>
  command
    .option('-o, --output <file>', 'where to write; without --format, its extension gives the format')
    .option('--map <file>', `also write the document that decode needs${mapNote}`);

function formatOfOutput(output: string, { stopAfter }: OutputFlags): Format {
  const extension = extname(output);
  if (extension.length > 1 && !isNamedForFormat(output) && stopAfter === undefined) {
    warn({
      code: 'unknown-extension',
      message: `no format has the extension \`${extension}\`, so \`${output}\` gets \`json\``,
      help:
        didYouMean(
          extension.toLowerCase(),
          FORMAT_NAMES.map((name) => `.${name}`),
        ) ?? 'name the format with `--format`',
    });
  }
  return formatOfPath(output);
}

export function openRequest(input: string, given: OutputFlags): Request {
  const { output = STANDARD, map } = given;
  const flags = { ...given, format: given.format ?? formatOfOutput(output, given) };
  const settings = settingsOf(flags);
  const target = targetOf(flags);
  const sources = filesOf(flags);
  const model = loadModel(input, flags, warn, (path) => {
    sources.push(path);
    return readBytes(path);
  });
  checkOutputs(output, map, sources);
  return { model, settings, target, output, map, sources };
}
