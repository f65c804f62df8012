// Equation (11) of Li, Tokdar and Xu: every ηⱼ, and τ, is half-Cauchy(0, 1).
import { exp, log, squared, tan } from '../../numerics/elementary';
import type { ShrinkagePrior } from '../../solvers/scale-mixture/shrinkage';

/** Below this z²/2 the likelihood is flat enough for proposals from the prior alone. */
const WEAK_SIGNAL = 1.5;
const TRIES_WITH_A_SIGNAL = 4;

const logHalfCauchyDensity = (square: number): number => log(Math.sqrt(square) / (1 + square));

/**
 * Proposal density over target density, up to a constant, at the shrinkage weight κ = 1 / (1 + `odds`). The likelihood
 * is √κ exp(-`signal` κ). The proposal is the prior, or an even mixture of it and κ ~ exponential(`signal`).
 */
function excess(odds: number, priorOdds: number, signal: number): number {
  const weight = 1 / (1 + odds);
  const fromPrior = exp(signal * weight) / Math.sqrt(weight);
  if (signal < WEAK_SIGNAL) return fromPrior;
  return fromPrior + Math.PI * signal * Math.sqrt((odds * weight) / priorOdds) * (odds + priorOdds) * weight;
}

export const horseshoePrior: ShrinkagePrior = {
  logGlobalDensity: logHalfCauchyDensity,
  logLocalDensity: logHalfCauchyDensity,

  /** Independent proposals, so that one step can cross between the spike at zero and the tail. */
  updateVariance({ variance, scale, sigma }, { precision, score }, random) {
    const signal = (score * score) / (2 * precision * sigma * sigma);
    const priorOdds = precision * scale;
    const weak = signal < WEAK_SIGNAL;
    let odds = precision * variance;
    let current = excess(odds, priorOdds, signal);
    for (let tries = weak ? 1 : TRIES_WITH_A_SIGNAL; tries > 0; tries--) {
      const proposal =
        weak || random.uniform() < 0.5
          ? priorOdds * squared(tan((Math.PI / 2) * random.uniform()))
          : signal / random.exponential() - 1;
      if (proposal <= 0) continue;
      const proposed = excess(proposal, priorOdds, signal);
      if (!(random.uniform() * proposed < current)) continue;
      odds = proposal;
      current = proposed;
    }
    return odds / precision;
  },
};
