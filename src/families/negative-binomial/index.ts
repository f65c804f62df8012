// Counts with mean μ and variance μ + μ²/θ. The one parameter is log θ. docs/methods/families.md gives the reasons.
import { exp, expm1, log1p, squared } from '../../numerics/elementary';
import { average } from '../../numerics/quantiles';
import { COUNTS, MOST_LOG_MEAN } from '../counts';
import { devianceMeasure } from '../exponential';
import type { Family, Parameter } from '../family';
import { tails } from '../mixtures';
import { likelihood, rowDeviance } from './likelihood';
import { negativeBinomialMixtureQuantile } from './quantiles';

const dispersion: Parameter = {
  id: 'dispersion',
  label: 'Dispersion θ',
  explanation: 'A count of mean μ has variance μ + μ²/θ. The smaller θ is, the more the counts vary beyond Poisson’s.',
  traceLabel: 'Log θ',
  bounds: [-9, 27],
  // 1/√θ, the coefficient of variation that is added to Poisson's, is exponential with mean 1.
  logPrior: (logTheta) => -exp(-logTheta / 2) - logTheta / 2,
  report: exp,
};

/** √θ asinh √(count / θ) has about the same variance at any mean. It is the square root where θ is large. */
function stabilised(count: number, theta: number): number {
  const root = Math.sqrt(count / theta);
  return Math.sqrt(theta) * log1p(root + squared(root) / (1 + Math.sqrt(1 + squared(root))));
}

function unstabilised(value: number, theta: number): number {
  const angle = Math.max(value, 0) / Math.sqrt(theta);
  return theta * squared((expm1(angle) - expm1(-angle)) / 2);
}

export const negativeBinomial: Family = {
  ...COUNTS,
  ...devianceMeasure(rowDeviance),
  id: 'negative-binomial',
  title: 'Negative binomial',
  summary: 'A count that varies more than Poisson’s, as most do.',
  regression: 'negative binomial regression, with its dispersion estimated from the data,',
  parameters: [dispersion],
  likelihood,
  variance: (mean, [logTheta]) => mean + squared(mean) / exp(logTheta),
  information: (mean, [logTheta]) => 1 / (1 / mean + exp(-logTheta)),
  forecast({ means, parameters }, level) {
    const thetas = Float64Array.from(parameters, ([logTheta]) => exp(logTheta));
    return [average(means), ...tails(level).map((share) => negativeBinomialMixtureQuantile(means, thetas, share))];
  },
  errorScale: {
    size(y, predictor, [logTheta]) {
      const theta = exp(logTheta);
      return Math.abs(stabilised(y, theta) - stabilised(exp(Math.min(predictor, MOST_LOG_MEAN)), theta));
    },
    interval(mean, reach, [logTheta]) {
      const theta = exp(logTheta);
      const centre = stabilised(mean, theta);
      return [unstabilised(centre - reach, theta), unstabilised(centre + reach, theta)];
    },
  },
};
