// The response given its linear predictor η, as imputation models it in each family.
import type { FamilyId } from '../../model/request';
import { vector, type Vector } from '../../numerics/arrays';
import { exp, log, log1p, squared } from '../../numerics/elementary';
import { logistic } from '../../numerics/likelihood';
import { quantile } from '../../numerics/quantiles';
import type { Random } from '../../numerics/random';
import { dot, sum } from '../../numerics/vectors';

const LEAST_CURVATURE = 1e-10;
const DEGREES_OF_FREEDOM = 4;
const DISPERSION_STEPS = 3;

export interface Likelihood {
  /** The intercept of the model that has nothing else. */
  nullIntercept: number;
  /** Its σ, if not 1. */
  nullSigma?: number;
  /** The scale of the Cauchy prior of an effect, as in `spike-slab`. */
  spread: number;
  /** Where case i is normal with variance σ² / precisions[i]; otherwise null, and σ is 1. */
  precisions: Vector | null;
  /** For one case of row i, with σ = 1, less what does not depend on η. */
  logDensity(i: number, predictor: number): number;
  /** The derivative of that in η, and its expected curvature. */
  score(i: number, predictor: number): number;
  curvature(i: number, predictor: number): number;
  /** Renews the family's own parameters, if it has any. */
  update?(predictor: Vector, sigma: number, random: Random): void;
}

function gaussian(y: Vector): Likelihood & { precisions: Vector } {
  const precisions = vector(y.length, 1);
  return {
    nullIntercept: 0,
    spread: 1,
    precisions,
    logDensity: (i, predictor) => -0.5 * precisions[i] * squared(y[i] - predictor),
    score: (i, predictor) => precisions[i] * (y[i] - predictor),
    curvature: (i) => precisions[i],
  };
}

/** Student's t as a scale mixture of normals. Under it a wild response neither drags its gap nor swells σ. */
function heavyTailed(y: Vector): Likelihood {
  const normal = gaussian(y);
  const median = quantile(Float64Array.from(y), 0.5);
  return {
    ...normal,
    nullIntercept: median,
    nullSigma:
      quantile(
        Float64Array.from(y, (value) => Math.abs(value - median)),
        0.75,
      ) || 1,
    update(predictor, sigma, random) {
      for (let i = 0; i < y.length; i++) {
        const rate = (DEGREES_OF_FREEDOM + squared((y[i] - predictor[i]) / sigma)) / 2;
        normal.precisions[i] = random.gamma((DEGREES_OF_FREEDOM + 1) / 2) / rate;
      }
    },
  };
}

function binomial(y: Vector, weights: Vector): Likelihood {
  const events = dot(y, weights);
  return {
    nullIntercept: log(events / (sum(weights) - events)),
    spread: 1,
    precisions: null,
    logDensity: (i, predictor) => y[i] * predictor - Math.max(predictor, 0) - log1p(exp(-Math.abs(predictor))),
    score: (i, predictor) => y[i] - logistic(predictor),
    curvature(_, predictor) {
      const mean = logistic(predictor);
      return Math.max(mean * (1 - mean), LEAST_CURVATURE);
    },
  };
}

/**
 * Negative binomial, with variance μ + αμ² and α estimated by moments. It is Poisson's where the counts are. Where they
 * vary more, Poisson's would have the imputed values explain the excess, and so invent effects.
 */
function counts(y: Vector, weights: Vector): Likelihood {
  let dispersion = 0;
  return {
    nullIntercept: log(dot(y, weights) / sum(weights)),
    spread: 0.5,
    precisions: null,
    logDensity(i, predictor) {
      const mean = exp(predictor);
      return y[i] * predictor - (dispersion > 0 ? (y[i] + 1 / dispersion) * log1p(dispersion * mean) : mean);
    },
    score(i, predictor) {
      const mean = exp(predictor);
      return (y[i] - mean) / (1 + dispersion * mean);
    },
    curvature: (_, predictor) => Math.max(1 / (exp(-predictor) + dispersion), LEAST_CURVATURE),
    update(predictor) {
      const means = predictor.map(exp);
      for (let step = 0; step < DISPERSION_STEPS; step++) {
        let [excess, squares] = [0, 0];
        means.forEach((mean, i) => {
          const weight = weights[i] / squared(1 + dispersion * mean);
          excess += weight * (squared(y[i] - mean) - y[i]);
          squares += weight * squared(mean);
        });
        dispersion = excess > 0 ? excess / squares : 0;
      }
    },
  };
}

/** Each allocates in the current arena. */
export const LIKELIHOODS: Record<FamilyId, (y: Vector, weights: Vector) => Likelihood> = {
  gaussian,
  laplace: heavyTailed,
  binomial,
  poisson: counts,
};
