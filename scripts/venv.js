// Python environments for the checks and benchmarks that need other tools.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const WINDOWS = process.platform === 'win32';

const VERSIONS = {
  amplify: '1.7.3',
  build: '1.6.1',
  dimod: '0.12.24',
  docplex: '2.32.264',
  'dwave-samplers': '1.8.0',
  hatchling: '1.33.0',
  highspy: '1.16.1',
  jijmodeling: '2.9.1',
  mypy: '2.5.0',
  numpy: '2.4.6',
  ommx: '2.9.4',
  openpyxl: '3.1.5',
  pandas: '3.1.2',
  'pandas-stubs': '3.1.2.261202',
  pyomo: '6.11.0',
  pyqubo: '1.5.0',
  pytest: '9.2.0',
  pytket: '2.18.5',
  qiskit: '2.6.3',
  'qiskit-optimization': '0.7.0',
  'qiskit-qasm3-import': '0.6.0',
  qubovert: '1.2.5',
  ruff: '0.17.8',
  scipy: '1.17.1',
};

/** Standard output stays free for the caller's results. */
const run = (program, args) => execFileSync(program, args, { stdio: ['ignore', 2, 2] });

/**
 * The path of a Python that has the `packages`, each at its version above unless it names one. It lives in `.venv-NAME`
 * in the project's root, and is made anew when they change. `$PYTHON` names the interpreter that makes it.
 */
export function pythonWith(name, packages) {
  const requirements = packages.map((each) => (each.includes('==') ? each : `${each}==${VERSIONS[each]}`));
  const folder = join(ROOT, `.venv-${name}`);
  const python = join(folder, WINDOWS ? 'Scripts/python.exe' : 'bin/python');
  // Written last, so that an install that was cut short is not taken for a whole one.
  const record = join(folder, 'requirements.txt');
  const wanted = `${requirements.toSorted().join('\n')}\n`;
  if (existsSync(python) && existsSync(record) && readFileSync(record, 'utf8') === wanted) return python;
  process.stderr.write(`installing ${requirements.join(', ')} into .venv-${name}\n`);
  run(process.env.PYTHON ?? (WINDOWS ? 'python' : 'python3'), ['-m', 'venv', '--clear', folder]);
  run(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...requirements]);
  writeFileSync(record, wanted);
  return python;
}
