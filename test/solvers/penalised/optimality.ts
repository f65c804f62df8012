// The optimality conditions of a penalised fit, worked out in plain arithmetic that shares nothing with the solver.
import { column } from '../../../src/numerics/arrays';
import { denseCoefficients } from '../../../src/solvers/estimate';

/** The derivative of a row's log-likelihood in η. */
const SCORES = {
  gaussian: (y, eta) => y - eta,
  binomial: (y, eta) => y - 1 / (1 + Math.exp(-eta)),
  poisson: (y, eta) => y - Math.exp(eta),
  'negative-binomial': (y, eta, [logTheta]) => (y - Math.exp(eta)) / (1 + Math.exp(eta - logTheta)),
};

export function predictorOf({ x }, { intercept, columns, values }) {
  const predictor = new Array(x.rows).fill(intercept);
  columns.forEach((j, a) => column(x, j).forEach((value, i) => (predictor[i] += values[a] * value)));
  return predictor;
}

/** The weighted mean of `entry(i)` over the rows. */
export function meanOf({ x, weights }, entry) {
  let [total, count] = [0, 0];
  for (let i = 0; i < x.rows; i++) {
    total += (weights?.[i] ?? 1) * entry(i);
    count += weights?.[i] ?? 1;
  }
  return total / count;
}

/** For each column, scaled with divisor n: its coefficient, and minus the derivative of the loss. */
export function standardisedScores(data, estimate) {
  const residual = predictorOf(data, estimate).map((eta, i) => SCORES[data.family](data.y[i], eta, data.parameters));
  const scores = Array.from(denseCoefficients(estimate, data.x.columns), (value, j) => {
    const entries = column(data.x, j);
    const mean = meanOf(data, (i) => entries[i]);
    const sd = Math.sqrt(meanOf(data, (i) => (entries[i] - mean) ** 2));
    return { beta: value * sd, score: meanOf(data, (i) => (entries[i] - mean) * residual[i]) / sd };
  });
  return { scores, interceptScore: meanOf(data, (i) => residual[i]) };
}

/** The worst violation, where `slope(size, j)` is the whole penalty's derivative in a coefficient's size. */
export function optimalityGap(data, estimate, slope) {
  const { scores, interceptScore } = standardisedScores(data, estimate);
  const gaps = scores.map(({ beta, score }, j) =>
    beta === 0 ? Math.abs(score) - slope(0, j) : Math.abs(score - Math.sign(beta) * slope(Math.abs(beta), j)),
  );
  return Math.max(Math.abs(interceptScore), ...gaps);
}
