// Equation (11) of Li, Tokdar and Xu: every ηⱼ, and τ, is half-Cauchy(0, 1).
//
// One coefficient has the prior N(0, σ²v), with v = `scale` η². Its least-squares value has variance σ² / `precision`,
// and is z standard errors from zero. The update works in
//   ω = `precision` v, the odds;   κ = 1 / (1 + ω), the shrinkage weight;   a = `precision` `scale`;   s = z² / 2.
// With β integrated out z is N(0, 1 + ω), and ω = aη², so the target is the product of
//   (1) the likelihood  L(ω) = √κ exp(-sκ)
//   (2) the prior       p(ω) = √a / (π √ω (a + ω)), drawn as a tan²(πu/2) for a uniform u.
// Where s is large L favours κ of about 1/s, which the prior may seldom propose. So half of the proposals are κ = e/s for a
// standard exponential e. Since |dκ/dω| = κ², their density is
//   (3) q(ω) = s κ² exp(-sκ).
// It also reaches κ ≥ 1, where the target is 0. An independence sampler accepts with probability E(old) / E(new), where
// E is the proposal's density over the target's, up to a constant:
//   (4) from the prior alone  E = p / pL       = exp(sκ) / √κ
//   (5) from the mixture      E = (p + q) / pL = exp(sκ) / √κ + π s √(ωκ / a) (a + ω) κ.
// The choice between them, and the number of tries, depend on s and not on ω, so either keeps the target.
import { exp, log, squared, tan } from '../../numerics/elementary';
import type { ShrinkagePrior } from '../../solvers/scale-mixture/shrinkage';

/** Below this z²/2 the likelihood is flat enough for proposals from the prior alone. */
const WEAK_SIGNAL = 1.5;
const TRIES_WITH_A_SIGNAL = 4;

/** Of log η², at η²: the density of η goes as 1 / (1 + η²), and dη / d log η² = η/2. */
const logHalfCauchyDensity = (square: number): number => log(Math.sqrt(square) / (1 + square));

/** E of (4) or (5), at ω = `odds`, a = `priorOdds` and s = `signal`. */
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
