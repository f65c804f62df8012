// Ormerod et al., "A variational Bayes approach to variable selection".
import { dietsDesign, qtlDesign, snpDesign } from './designs.mjs';
import { estimateOf, fit, withAnalysis } from './engine.mjs';
import { averageOver, linearPredictor, meanSquaredError, recovery, replicateOf } from './simulation.mjs';
import { beside } from './tables.mjs';

export const title = 'Variational Bayes';

/** From Table 1: κ, F1, -log MSE, and the accuracies for β and σ². */
const DIETS = [
  [1, 0.99, 1.83, 91.3, 86.9],
  [4, 0.98, 1.57, 89.3, 82.4],
  [7, 0.92, 1.07, 80.1, 64],
];
const BASELINES = ['lasso', 'scad', 'mcp'].map((method) => ({ method, settings: { tuning: 'ebic' } }));

/** F1, and -log of the mean squared error of the fitted values against the true ones. */
function score({ population, x }, estimate) {
  const truth = { x, y: x.map((row) => linearPredictor(row, population)) };
  return [recovery(population, estimate).f1, -Math.log(meanSquaredError(truth, estimate))];
}

function dietsTable(replicates = 20) {
  const request = { method: 'vb', settings: { compare: 'gibbs', draws: 8000 } };
  const rows = DIETS.map(([kappa, ...paper]) => {
    const ours = averageOver(replicates, (number) => {
      const sample = replicateOf(dietsDesign(kappa), number);
      return withAnalysis(sample, request, (analysis) => {
        const [coefficients, noise] = analysis.result().diagnostics.details[0].rows;
        return [...score(sample, estimateOf(analysis, sample.x[0].length)), coefficients[1], noise[1]];
      });
    });
    return [kappa, ...ours.map((value, c) => beside(value, paper[c], c < 2 ? 2 : 1))];
  });
  const headings = ['κ', 'F1', '-log MSE', 'Accuracy of β (%)', 'Accuracy of σ² (%)'];
  return { title: `Diets, against the Gibbs sampler, ${replicates} replicates`, headings, rows };
}

/** The paper shows these comparisons as plots alone. */
function baselineTable(replicates) {
  const designs = [
    ['Diets, κ = 7', dietsDesign(7), 'gaussian', replicates ?? 20],
    ['Diets, κ = 4, Laplace errors', dietsDesign(4, 'laplace'), 'laplace', replicates ?? 20],
    ['SNP', snpDesign, 'gaussian', replicates ?? 5],
    ['QTL', qtlDesign, 'gaussian', replicates ?? 2],
  ];
  const rows = designs.map(([name, design, family, count]) => {
    const ours = averageOver(count, (number) => {
      const sample = replicateOf(design, number);
      return [{ method: 'vb', family }, ...BASELINES].map((request) => score(sample, fit(sample, request)));
    });
    return [name, count, ...ours.map((scores) => scores.map((value) => beside(value)).join(', '))];
  });
  const headings = ['Design', 'Replicates', 'vb', ...BASELINES.map(({ method }) => method)];
  return { title: 'F1 and -log MSE, against penalised fits tuned by EBIC', headings, rows };
}

export function* tables({ replicates }) {
  yield dietsTable(replicates);
  yield baselineTable(replicates);
}
