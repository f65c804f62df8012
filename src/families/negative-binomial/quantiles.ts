import betainc from '@stdlib/math-base-special-betainc';
import { range } from '../../numerics/arrays';
import { exp, log, log1p } from '../../numerics/elementary';
import { average, evenlySpaced } from '../../numerics/quantiles';
import { MOST_COUNTED, smallQuantile } from '../counts';
import { NORMAL } from '../mixtures';

/** The distribution function is costly, so only some draws are used: enough for this many to lie in the tail. */
const DRAWS_IN_TAIL = 4;
const LEAST_DRAWS = 64;
/** In standard normal deviates. */
const PRECISION = 1e-4;
const MOST_STEPS = 100;
const MOST_LOG_COUNT = 700;
/** Where θ and the count are both larger, the incomplete beta function loses its digits, and the count is as good as normal. */
const NORMAL_BEYOND = 1e8;

/** P(Y ≤ count), which is the incomplete beta function I(q; θ, count + 1), and so goes on smoothly between the counts. */
export function chanceBelow(count: number, mean: number, theta: number): number {
  if (count < 0) return 0;
  if (Math.min(count, theta) < NORMAL_BEYOND) return betainc(1 / (1 + mean / theta), theta, count + 1);
  return NORMAL.below(((count + 0.5) / mean - 1) / Math.sqrt(1 / mean + 1 / theta));
}

/** Where a rising function of the log count is zero: by secants, kept within the bracket that they find. NaN if that fails. */
function findRoot(gap: (logCount: number) => number, start: number, firstStep: number): number {
  let [low, high] = [log(MOST_COUNTED), MOST_LOG_COUNT];
  let [at, step, before] = [Math.max(start, low), firstStep, NaN];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const here = gap(at);
    if (Number.isNaN(here)) break;
    if (Math.abs(here) < PRECISION || high - low < 1e-12) return at;
    if (here < 0) low = at;
    else high = at;
    const next = steps === 0 ? at - here * step : at - (here * step) / (here - before);
    step = (next > low && next < high ? next : Math.min((low + high) / 2, low + 2)) - at;
    [at, before] = [at + step, here];
  }
  return NaN;
}

/** The least count that has at least `share` of the equal mixture at or below it. Not finite if no number is large enough. */
export function negativeBinomialMixtureQuantile(means: Float64Array, thetas: Float64Array, share: number): number {
  const chances = means.map((mean, d) => 1 / (1 + thetas[d] / mean));
  const ofZero = means.map((mean, d) => exp(-thetas[d] * log1p(mean / thetas[d])));
  const small = smallQuantile(ofZero, (d, count) => (chances[d] * (count - 1 + thetas[d])) / count, share);
  if (small !== null) return small;
  const byMean = range(means.length).sort((a, b) => means[a] - means[b]);
  const used = evenlySpaced(byMean, Math.max(LEAST_DRAWS, Math.ceil(DRAWS_IN_TAIL / Math.min(share, 1 - share))));
  const middle = used[used.length >> 1];
  if (!(log(means[middle]) < MOST_LOG_COUNT)) return Infinity;
  const below = (count: number): number => average(used.map((d) => chanceBelow(count, means[d], thetas[d])));
  const gap = (logCount: number): number => NORMAL.quantile(below(exp(logCount))) - NORMAL.quantile(share);
  const variation = Math.sqrt(1 / means[middle] + 1 / thetas[middle]);
  return Math.ceil(exp(findRoot(gap, log(means[middle]), Math.min(variation, 1))));
}
