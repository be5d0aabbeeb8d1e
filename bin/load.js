// Loads the bundled command, with the V8 code cache that the build made for it.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, '..', 'dist', 'cli.cjs');
const CACHE = `${BUNDLE}.cache`;

/** V8 tells sources apart by length alone, so a cache starts with its bundle's last line, which is a hash. */
const labelOf = (source) => Buffer.from(`${process.version} ${process.arch} ${source.slice(-64)}`);

function readCache(label) {
  try {
    const cache = readFileSync(CACHE);
    return cache.subarray(0, label.length).equals(label) ? cache.subarray(label.length) : undefined;
  } catch {
    return undefined;
  }
}

/** With no cache, or one that V8 turns down, the bundle is compiled as any script is. */
function load() {
  // The build keeps the bundle in ASCII, and makes it one function, so that its text is never copied.
  const source = readFileSync(BUNDLE, 'latin1');
  const label = labelOf(source);
  const script = new Script(source, { filename: BUNDLE, cachedData: readCache(label) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, createRequire(BUNDLE), BUNDLE);
  return { exports: bundle.exports, script, label };
}

module.exports = { CACHE, load };
