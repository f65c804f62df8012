import type { Estimate } from '../../solvers/estimate';
import { devianceIn } from '../../solvers/penalised/losses';
import type { Tracer } from '../../solvers/penalised/path';
import { guardRidge, lasso, restrictedTo } from '../../solvers/penalised/penalties';
import { isLeastSquares, type Sample } from '../../solvers/penalised/sample';
import { Solver, type Solution } from '../../solvers/penalised/solver';
import { warmTracer } from '../../solvers/penalised/tracers';
import { defineEstimator } from '../../solvers/validation/cross-validate';

/** No penalty empties a ridge regression, so its path starts where that of this α would, as in glmnet. */
const LEAST_ALPHA = 1e-3;

export interface ElasticNetOptions {
  alpha: number;
  /** The variants, as shares of the way from the penalised estimate to the refit; null for no refit. */
  relaxations: number[] | null;
}

function blend(penalised: Estimate, refit: Estimate, share: number): Estimate {
  const refitted = new Map(Array.from(refit.columns, (j, a) => [j, refit.values[a]]));
  const mix = (from: number, to: number): number => (1 - share) * from + share * to;
  return {
    intercept: mix(penalised.intercept, refit.intercept),
    columns: penalised.columns,
    values: penalised.values.map((value, a) => mix(value, refitted.get(penalised.columns[a]) ?? 0)),
  };
}

/** The relaxed lasso of Hastie, Tibshirani and Tibshirani: blends with the unpenalised fit of the selected columns. */
function relax(tracer: Tracer, sample: Sample, weights: Float64Array, shares: number[]): Tracer {
  const refitter = new Solver(sample, weights);
  const deviance = devianceIn(sample);
  const at = (level: number): Solution[] => {
    const [penalised] = tracer.at(level);
    const refit = refitter.solve(restrictedTo(penalised.columns, guardRidge(sample)));
    return shares.map((share) => {
      const estimate = share === 1 ? refit : blend(penalised, refit, share);
      return { ...estimate, deviance: deviance(estimate), converged: penalised.converged && refit.converged };
    });
  };
  return { ...tracer, at };
}

/** The penalty is λ (α |β| + (1 - α) β² / 2s). As in glmnet, s is the sd of a Gaussian response, so that units cancel. */
export const elasticNet = defineEstimator('lasso', (sample, weights, { alpha, relaxations }: ElasticNetOptions) => {
  const spread = (isLeastSquares(sample) && sample.responseSpread) || 1;
  const plain = warmTracer(sample, weights, (level) => lasso(level * alpha, (level * (1 - alpha)) / spread));
  const tracer = { ...plain, top: () => plain.top() / Math.max(alpha, LEAST_ALPHA) };
  return relaxations ? relax(tracer, sample, weights, relaxations) : tracer;
});
