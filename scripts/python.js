// The Python package as the checkout has it, for its tests, its benchmark and the manual's examples.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './pages.js';
import { pythonWith } from './venv.js';

const REQUIREMENTS = [
  'build',
  'dimod',
  'dwave-samplers',
  'hatchling',
  'mypy',
  'numpy',
  'pandas',
  'pandas-stubs',
  'pytest',
  'qiskit',
  'qiskit-qasm3-import',
  'ruff',
];

/** Builds the command, and copies it into the package. */
export function buildPackage() {
  for (const args of [['scripts/build.js', '--no-types'], ['scripts/vendor.js']]) {
    execFileSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
  }
}

/** The path of a Python that imports `hamc` from the checkout, and has its extras and the tools that check it. */
export function packagePython() {
  // Few of these packages' modules are ever imported, and compiling them all is most of the time of an install.
  process.env.PIP_COMPILE = 'false';
  const python = pythonWith('package', REQUIREMENTS);
  const program = "import sysconfig; print(sysconfig.get_path('purelib'))";
  const site = execFileSync(python, ['-c', program], { encoding: 'utf8' }).trim();
  writeFileSync(join(site, 'hamc.pth'), `${join(ROOT, 'python/src')}\n`);
  return python;
}
