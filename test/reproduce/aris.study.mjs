// Tables 1 to 4 of the paper on the adaptive ridge selector.
import { CholeskyDecomposition } from 'ml-matrix';
import { fit } from './engine.mjs';
import { pathHoldsTruth } from './paths.mjs';
import {
  autoregressiveRows,
  averageOver,
  linearPredictor,
  list,
  normalNoise,
  recovery,
  replicateOf,
} from './simulation.mjs';
import { beside } from './tables.mjs';

export const title = 'The adaptive ridge selector';

const aris = (settings) => ({ method: 'aris', settings });

/** Model 0, from Zou: the fourth column is idle, but so correlated with the others that the lasso cannot drop it. */
const inconsistentLasso = (rows, sd) => (random) => {
  const covariance = list(4, (i) => list(4, (j) => (i === j ? 1 : Math.max(i, j) === 3 ? 0.23 : -0.39)));
  const roots = new CholeskyDecomposition(covariance).lowerTriangularMatrix.to2DArray();
  const mix = (factors) => roots.map((beta) => linearPredictor(factors, { beta }));
  return {
    rows,
    beta: [5.6, 5.6, 5.6, 0],
    drawRow: () => mix(list(4, () => random.normal())),
    respond: normalNoise(random, sd),
  };
};

function pathTable(replicates = 200) {
  const SETTINGS = [
    [60, 9],
    [120, 5],
    [300, 3],
  ];
  const onPath = (request) => (sample) => Number(pathHoldsTruth(sample, request));
  const methods = [
    ['lasso', onPath({ method: 'lasso', settings: { tuning: 'ebic' } }), [0.499, 0.489, 0.498]],
    [
      'adaptive-lasso',
      onPath({ method: 'adaptive-lasso', settings: { tuning: 'ebic', initial: 'unpenalised' } }),
      [0.724, 0.935, 0.996],
    ],
    ['aris', onPath(aris({})), [0.671, 0.927, 1]],
    [
      'aris, at eta=0',
      (sample) => recovery(sample.population, fit(sample, aris({ eta: 0 }))).exact,
      [0.462, 0.895, 0.944],
    ],
  ];
  const share = (measure, setting) =>
    averageOver(replicates, (number) => measure(replicateOf(inconsistentLasso(...setting), number)));
  return {
    title: `Table 1: paths that hold the true model, ${replicates} replicates`,
    headings: ['Method', ...SETTINGS.map(([rows, sd]) => `n = ${rows}, σ = ${sd}`)],
    rows: methods.map(([label, measure, paper]) => [
      label,
      ...SETTINGS.map((setting, s) => beside(share(measure, setting), paper[s])),
    ]),
  };
}

const METHODS = [
  ['eta=0', { eta: 0 }],
  ['laplace', { tuning: 'laplace' }],
  ['integration', { tuning: 'integration' }],
  ['ebic', {}],
];
/** Rows and noise. */
const SETTINGS = [
  [20, 3],
  [100, 3],
  [20, 6],
  [100, 6],
];

/** By setting, then for the first three methods: median test error, correct and incorrect columns, true model. */
// prettier-ignore
const MODELS = [
  { beta: [3, 1.5, 0, 0, 2, 0, 0, 0], paper: [
    [[14.34, 2.23, 0.89, 0.15], [16.32, 1.42, 0.10, 0.04], [14.13, 2.05, 0.53, 0.17]],
    [[9.34, 2.97, 0.29, 0.75], [9.44, 2.96, 0.50, 0.64], [9.39, 2.98, 0.42, 0.67]],
    [[53.35, 1.37, 1.07, 0.05], [52.39, 0.89, 0.48, 0.01], [50.33, 0.87, 0.48, 0.01]],
    [[38.66, 2.45, 0.35, 0.39], [40.24, 1.92, 0.24, 0.23], [38.59, 2.53, 0.43, 0.41]],
  ] },
  { beta: list(8, () => 0.85), paper: [
    [[15.31, 3.40, 0, 0], [19.03, 1.60, 0, 0], [15.27, 3.24, 0, 0]],
    [[10.63, 5.73, 0, 0.01], [10.60, 4.96, 0, 0.28], [10.57, 5.86, 0, 0.02]],
    [[49.80, 2.13, 0, 0], [49.31, 1.31, 0, 0], [47.95, 1.38, 0, 0]],
    [[40.85, 3.22, 0, 0], [45.35, 1.50, 0, 0], [40.80, 3.46, 0, 0]],
  ] },
  { beta: [5, 0, 0, 0, 0, 0, 0, 0], paper: [
    [[11.26, 1, 1.09, 0.41], [9.88, 1, 0.10, 0.92], [10.06, 1, 0.07, 0.95]],
    [[9.22, 1, 0.36, 0.71], [9.15, 1, 0.04, 0.97], [9.15, 1, 0.05, 0.96]],
    [[45.64, 0.89, 1.26, 0.28], [40.39, 0.87, 0.28, 0.76], [41.45, 0.86, 0.23, 0.80]],
    [[37.00, 1, 0.35, 0.72], [36.60, 1, 0.06, 0.97], [36.83, 1, 0.04, 0.96]],
  ] },
];

/** What the paper's 10,000 test rows estimate. */
function expectedError(truth, { intercept, beta }, sd) {
  const errors = beta.map((value, j) => value - truth[j]);
  const terms = errors.flatMap((first, i) => errors.map((second, j) => first * second * 0.5 ** Math.abs(i - j)));
  return terms.reduce((total, term) => total + term, sd ** 2 + intercept ** 2);
}

function modelTable({ beta, paper }, index, replicates = 100) {
  const rows = SETTINGS.flatMap(([size, sd], s) => {
    const design = (random) => ({
      rows: size,
      beta,
      drawRow: autoregressiveRows(random, 8, 0.5),
      respond: normalNoise(random, sd),
    });
    return METHODS.map(([label, settings], m) => {
      const estimates = list(replicates, (i) => fit(replicateOf(design, i + 1), aris(settings)));
      const errors = estimates.map((estimate) => expectedError(beta, estimate, sd)).sort((a, b) => a - b);
      const median = (errors[(replicates - 1) >> 1] + errors[replicates >> 1]) / 2;
      const { found, spurious, exact } = averageOver(replicates, (number) => recovery({ beta }, estimates[number - 1]));
      return [size, sd, label, ...[median, found, spurious, exact].map((score, k) => beside(score, paper[s][m]?.[k]))];
    });
  });
  return {
    title: `Table ${index + 2}: model ${index + 1}, ${replicates} replicates`,
    headings: ['n', 'σ', 'Tuning', 'Median test error', 'Correct', 'Incorrect', 'True model'],
    rows,
  };
}

export function* tables({ replicates }) {
  yield pathTable(replicates);
  for (const [index, model] of MODELS.entries()) yield modelTable(model, index, replicates);
}
