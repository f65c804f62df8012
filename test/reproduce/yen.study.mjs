// The examples of Yen's "A majorization–minimization approach to variable selection using spike and slab priors".
import { fileURLToPath } from 'node:url';
import { fit, withAnalysis } from './engine.mjs';
import { pathHoldsTruth } from './paths.mjs';
import { readSample } from './real-data.mjs';
import {
  autoregressiveRows,
  averageOver,
  binaryOutcome,
  drawSample,
  exchangeableRows,
  linearPredictor,
  list,
  normalNoise,
  recovery,
  replicateOf,
} from './simulation.mjs';
import { beside } from './tables.mjs';

export const title = 'BAVA-MIO';

const bavaMio = (settings, seed) => ({ method: 'bava-mio', settings, seed });
const LASSO = { method: 'lasso' };

const COVARIANCES = {
  independent: (random) => autoregressiveRows(random, 120, 0),
  exchangeable: (random) => exchangeableRows(random, 120, 0.5),
  autoregressive: (random) => autoregressiveRows(random, 120, 0.5),
};

/** Sections 4.1 and 6: ten standard normal effects among 120 columns. */
const tenEffects = (rows, covariance, response) => (random) => ({
  rows,
  beta: list(120, (j) => (j < 10 ? random.normal() : 0)),
  drawRow: COVARIANCES[covariance](random),
  respond: response(random),
});

/** The paper's S-FPR: the share of the selected columns whose sign is not the true one. */
function wrongSigns({ beta: truth }, { beta }) {
  const wrong = beta.filter((value, j) => value !== 0 && Math.sign(value) !== Math.sign(truth[j])).length;
  return wrong / Math.max(beta.filter(Boolean).length, 1);
}

function toyTable(replicates = 50) {
  const design = (random) => ({
    rows: 100,
    beta: list(1000, (j) => ({ 250: 2, 500: -3.2, 750: -1.25, 1000: 5.44 })[j + 1] ?? 0),
    drawRow: autoregressiveRows(random, 1000, 0),
    respond: normalNoise(random, 1),
  });
  const tau2 = (0.2 * 1000 * Math.log(1000)) / 10;
  const methods = [
    ['bava-mio', bavaMio({}), 4],
    ["bava-mio, the paper's prior", bavaMio({ tau1: tau2 + 1, tau2 }), 4],
    ['bava-mio, tuning=cv', bavaMio({ tuning: 'cv' }), 4],
    ['lasso', LASSO, 33],
  ];
  const scores = averageOver(replicates, (number) => {
    const sample = replicateOf(design, number);
    return methods.map(([, request]) => recovery(sample.population, fit(sample, request)));
  });
  return {
    title: `The toy example of Section 3.4, ${replicates} replicates`,
    headings: ['Method', 'Selected', 'True model'],
    rows: methods.map(([label, , size], m) => [label, beside(scores[m].size, size, 1), beside(scores[m].exact)]),
  };
}

function linearTable(replicates = 10) {
  const methods = [
    ['bava-mio', bavaMio({ recipe: 'unit-noise' })],
    ['bava-mio, tuning=cv', bavaMio({ recipe: 'unit-noise', tuning: 'cv' })],
    ['lasso', LASSO],
    ['lasso, relax=true', { method: 'lasso', settings: { relax: 'true' } }],
    ['adaptive-lasso', { method: 'adaptive-lasso' }],
  ];
  const rows = Object.keys(COVARIANCES).flatMap((covariance) => {
    const design = tenEffects(160, covariance, (random) => normalNoise(random, 1));
    const scores = averageOver(replicates, (number) => {
      const { population, ...sample } = replicateOf(design, number);
      return methods.map(([, request]) => {
        const estimate = fit(sample, request);
        const { distance, size } = recovery(population, estimate);
        return [distance / Math.hypot(...population.beta), wrongSigns(population, estimate), size];
      });
    });
    return methods.map(([label], m) => [covariance, label, ...scores[m].map((score) => beside(score))]);
  });
  return {
    title: `Figure 4 at 160 rows, ${replicates} replicates`,
    headings: ['Columns', 'Method', 'Relative error', 'Wrong signs', 'Selected'],
    rows,
  };
}

function signTable(replicates = 200) {
  const RATIOS = [10, 5, 2, 1];
  const PAPER = { 'bava-mio': [0.398, 0.338, 0.077, 0.023], lasso: [0.314, 0.203, 0.072, 0.022] };
  // The covariance is Wishart with 30 degrees of freedom, scaled to a mean of I.
  const design = (ratio) => (random) => {
    const loadings = list(30, () => list(30, () => random.normal() / Math.sqrt(30)));
    return {
      rows: 100,
      beta: list(30, (j) => (j < 5 ? random.normal() : 0)),
      drawRow() {
        const factors = list(30, () => random.normal());
        return loadings.map((beta) => linearPredictor(factors, { beta }));
      },
      respond: normalNoise(random, Math.sqrt(5) / ratio),
    };
  };
  const share = (request, ratio) =>
    averageOver(replicates, (number) => Number(pathHoldsTruth(replicateOf(design(ratio), number), request)));
  const requests = { 'bava-mio': bavaMio({}), lasso: { method: 'lasso', settings: { tuning: 'ebic' } } };
  return {
    title: `Table 1: paths that hold the true signs, ${replicates} replicates`,
    headings: ['Method', ...RATIOS.map((ratio) => `Signal to noise ${ratio}`)],
    rows: Object.entries(PAPER).map(([method, paper]) => [
      method,
      ...RATIOS.map((ratio, r) => beside(share(requests[method], ratio), paper[r], 3)),
    ]),
  };
}

/** Columns and rows, then the paper's four figures for BAVA-MIO and for the lasso. */
const LOGISTIC = [
  ['independent', 100, [0.186, 0.039, 0.305, 11.39], [0.173, 0.044, 0.68, 21.34]],
  ['independent', 200, [0.145, 0.018, 0.176, 7.54], [0.144, 0.026, 0.694, 27.65]],
  ['exchangeable', 100, [0.18, 0.055, 0.455, 13.86], [0.169, 0.052, 0.654, 17.54]],
  ['exchangeable', 200, [0.157, 0.027, 0.327, 8.58], [0.154, 0.03, 0.654, 20.67]],
  ['autoregressive', 100, [0.18, 0.046, 0.271, 8.28], [0.17, 0.047, 0.668, 19.18]],
  ['autoregressive', 200, [0.152, 0.022, 0.203, 7.19], [0.15, 0.027, 0.675, 23.5]],
];

function logisticTable(replicates = 20) {
  const rows = LOGISTIC.flatMap(([covariance, size, ...paper]) => {
    const scores = averageOver(replicates, (number) => {
      const { population, ...sample } = replicateOf(tenEffects(size, covariance, binaryOutcome), number);
      const { x, y } = drawSample(population, 10 * size);
      return [bavaMio({}), LASSO].map((request) => {
        const estimate = fit(sample, request);
        const errors = x.map((row, i) => (y[i] - 1 / (1 + Math.exp(-linearPredictor(row, estimate)))) ** 2);
        const { distance, size: selected } = recovery(population, estimate);
        const brier = errors.reduce((total, error) => total + error) / errors.length;
        return [brier, distance ** 2 / 120, wrongSigns(population, estimate), selected];
      });
    });
    const cells = (m) => scores[m].map((score, s) => beside(score, paper[m][s], [3, 3, 2, 1][s]));
    return ['bava-mio', 'lasso'].map((method, m) => [covariance, size, method, ...cells(m)]);
  });
  return {
    title: `Table 2: logistic regression, ${replicates} replicates`,
    headings: ['Columns', 'Rows', 'Method', 'Brier score', 'Coefficient error', 'Wrong signs', 'Selected'],
    rows,
  };
}

function diabetesTable() {
  const PAPER = [0, -11.23, 24.92, 15.54, 0, 0, -13.76, 0, 22.59, 0];
  const PAPER_SHARES = [0.01, 0.49, 1, 0.86, 0.03, 0.1, 0.69, 0.01, 1, 0.1];
  const sample = readSample(fileURLToPath(new URL('../../media/samples', import.meta.url)), 'diabetes.csv', 'y');
  const request = bavaMio({ lambda: 0.049, tau1: 1, tau2: 1, stability: 100 });
  const variables = withAnalysis(sample, request, (analysis) => analysis.result().variables);
  const sd = (j) => {
    const mean = sample.x.reduce((total, row) => total + row[j], 0) / sample.x.length;
    return Math.hypot(...sample.x.map((row) => row[j] - mean)) / Math.sqrt(sample.x.length - 1);
  };
  return {
    title: 'Table 3: the diabetes data, tuned by the Bayes factor',
    headings: ['Column', 'Effect of one sd', 'Share of 100 subsamples'],
    rows: variables.map(({ estimate, stability }, j) => [
      sample.names[j],
      beside(estimate * sd(j), PAPER[j]),
      beside(stability, PAPER_SHARES[j]),
    ]),
  };
}

/** Two readings of Section 7.2's "suitable logarithm transform", each a function of one patient's intensities. */
function leukemiaTransforms(patients) {
  const least = patients[0].map((_, j) => Math.min(...patients.map((row) => row[j])));
  const standardised = (values) => {
    const mean = values.reduce((total, value) => total + value) / values.length;
    const norm = Math.hypot(...values.map((value) => value - mean));
    return values.map((value) => (value - mean) / norm);
  };
  return {
    shifted: (row) => row.map((value, j) => Math.log1p(value - least[j])),
    clipped: (row) => standardised(row.map((value) => Math.log(Math.min(Math.max(value, 100), 16_000)))),
  };
}

/** λ*, then the paper's test errors and genes. */
const LEUKEMIA = [
  [0.05, 1, 8],
  [0.1, 1, 9],
  [0.5, 0, 23],
];

function leukemiaTable(training, test, seeds = 11) {
  const genes = training.names.length;
  const unit = Math.sqrt((genes * Math.log(genes)) / training.y.length);
  const summary = (values, paper) => {
    const sorted = values.toSorted((a, b) => a - b);
    return [`${sorted[sorted.length >> 1]} (${paper})`, `${sorted[0]} to ${sorted.at(-1)}`];
  };
  const rows = Object.entries(leukemiaTransforms([...training.x, ...test.x])).flatMap(([name, transform]) => {
    const [sample, patients] = [{ x: training.x.map(transform), y: training.y }, test.x.map(transform)];
    const errorsOf = (estimate) =>
      patients.filter((row, i) => Number(linearPredictor(row, estimate) > 0) !== test.y[i]).length;
    const sizeOf = ({ beta }) => beta.filter(Boolean).length;
    return ['cv', 'cv-1se'].flatMap((tuning) =>
      LEUKEMIA.map(([factor, errors, size]) => {
        const estimates = list(seeds, (s) => fit(sample, bavaMio({ lambda: factor * unit, tuning, folds: 5 }, s + 1)));
        return [
          name,
          tuning,
          factor,
          ...summary(estimates.map(errorsOf), errors),
          ...summary(estimates.map(sizeOf), size),
        ];
      }),
    );
  });
  return {
    title: `Table 4: leukemia, medians over ${seeds} divisions into five folds`,
    headings: ['Logarithm', 'Tuning', 'λ*', `Test errors of ${test.y.length}`, 'Range', 'Genes', 'Range'],
    rows,
  };
}

export function* tables({ replicates, data }) {
  for (const table of [toyTable, linearTable, signTable, logisticTable]) yield table(replicates);
  yield diabetesTable();
  const [training, test] = ['train', 'test'].map((part) => readSample(data, `leukemia-${part}.csv`, 'aml'));
  if (training && test) yield leukemiaTable(training, test, replicates);
}
