// Runs qaoa.py in an environment that has Qiskit and pytket.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pythonWith } from '../scripts/venv.js';
import { BENCH } from './measure.js';

const python = pythonWith('qaoa', ['qiskit', 'pytket', 'numpy']);
const args = ['-B', join(BENCH, 'qaoa.py'), ...process.argv.slice(2)];
process.exitCode = spawnSync(python, args, { stdio: 'inherit' }).status ?? 1;
