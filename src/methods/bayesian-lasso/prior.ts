// Park and Casella's prior: βⱼ is Laplace with scale σ/λ. So τ = 1/λ, and ηⱼ² is exponential with mean 2.
import { log } from '../../numerics/elementary';
import { drawLaplaceVariance } from '../../solvers/scale-mixture/laplace';
import type { ShrinkagePrior } from '../../solvers/scale-mixture/shrinkage';

/** λ² is gamma with shape 1 and this rate. */
const RATE = 1.78;

export const lassoPrior: ShrinkagePrior = {
  logGlobalDensity: (square) => -log(square) - RATE / square,
  logLocalDensity: (square) => log(square) - square / 2,

  /** Their two Gibbs steps: β/σ given the variance, then the variance given that. */
  updateVariance({ variance, scale, sigma }, { precision, score }, random) {
    const spread = variance / (1 + precision * variance);
    const value = (score * spread) / sigma + Math.sqrt(spread) * random.normal();
    return drawLaplaceVariance(value, Math.sqrt(scale), random);
  },
};
