import { pythonWith } from '../../scripts/venv.js';

const REQUIREMENTS = [
  'dimod',
  'docplex',
  'dwave-samplers',
  'highspy',
  'numpy',
  'openpyxl',
  // The package's tests have the newer major version.
  'pandas==2.3.3',
  'pyomo',
  'qiskit',
  'qiskit-qasm3-import',
  'scipy',
];

export default (project) => project.provide('python', pythonWith('interop', REQUIREMENTS));
