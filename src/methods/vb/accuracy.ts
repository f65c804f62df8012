// Section 5.1: accuracy = 100 (1 - ∫|p - q| / 2), which is 100 ∫ min(p, q).
import gammaln from '@stdlib/math-base-special-gammaln';
import { blockOfColumns, type Design, type Labels } from '../../data/design';
import type { Detail } from '../../model/diagnostics';
import { range } from '../../numerics/arrays';
import { exp, log, pow, squared } from '../../numerics/elementary';
import { average } from '../../numerics/quantiles';
import { formatCount } from '../../presentation/format';
import type { Posterior } from '../../solvers/posterior';
import { noiseShape, termInclusion, type Approximation } from './model';

const GRID_POINTS = 512;
/** A variable that neither method gives this probability is counted in the average, but has no row. */
const NEGLIGIBLE = 0.05;
/** Draws have single precision, so in an exact fit a posterior narrower than this share of its mean is a few steps wide. */
const RESOLUTION = 5e-7;

const normalDensity = (x: number, mean: number, sd: number): number =>
  exp(-squared((x - mean) / sd) / 2) / (sd * Math.sqrt(2 * Math.PI));

/** ∫ min(`mass` f, `density`), where f is a binned kernel estimate from the sample, with Silverman's bandwidth. */
export function overlap(sample: number[], mass: number, density: (x: number) => number): number {
  const sorted = Float64Array.from(sample).sort();
  const quantile = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))];
  const bandwidth = ((0.9 * (quantile(0.75) - quantile(0.25))) / 1.34) * pow(sorted.length, -0.2);
  if (!(bandwidth > 0)) return 0;
  const low = quantile(0.0005) - 4 * bandwidth;
  const step = (quantile(0.9995) + 4 * bandwidth - low) / GRID_POINTS;
  const bins = new Float64Array(GRID_POINTS);
  for (const value of sorted) bins[Math.floor((value - low) / step)] += mass / sorted.length;
  const width = Math.max(bandwidth, step);
  return range(GRID_POINTS).reduce((total, i) => {
    const estimate = bins.reduce((sum, share, bin) => sum + share * normalDensity(i * step, bin * step, width), 0);
    return total + step * Math.min(estimate, density(low + (i + 0.5) * step));
  }, 0);
}

/** For γⱼβⱼ: the overlap of the masses at zero, and that of the densities beside them. Null if the draws cannot show it. */
function coefficientAccuracy(q: Approximation, j: number, probability: number, drawn: number[]): number | null {
  const a = q.columns.indexOf(j) + 1;
  if (a === 0) return 1 - probability;
  const [w, sd] = [termInclusion(q, a), Math.sqrt(q.covariance[a * q.mean.length + a])];
  if (sd < RESOLUTION * Math.abs(q.mean[a])) return null;
  return 1 - Math.max(w, probability) + overlap(drawn, probability, (x) => w * normalDensity(x, q.mean[a], sd));
}

/** On the scale of log σ², which leaves the overlap as it is and suits a kernel estimate better. */
function noiseAccuracy(q: Approximation, design: Design, { draws }: Posterior): number {
  const shape = noiseShape(design);
  const logScale = log(shape / q.noisePrecision);
  const density = (x: number): number => exp(shape * (logScale - x) - exp(logScale - x) - gammaln(shape));
  return overlap(
    draws.map(({ sigma }) => 2 * log(sigma)),
    1,
    density,
  );
}

export function accuracyDetail(q: Approximation, gibbs: Posterior, design: Design, labels: Labels): Detail {
  const drawn = range(design.x.columns).map((): number[] => []);
  for (const { columns, values } of gibbs.draws) columns.forEach((j, a) => drawn[j].push(values[a]));
  const variables = Array.from(blockOfColumns(design.blockStarts), (block, j) => {
    const w = design.kept[block] || (q.inclusion[q.blocks.indexOf(block)] ?? 0);
    const probability = gibbs.inclusion?.[block] ?? 0;
    const accuracy = coefficientAccuracy(q, j, probability, drawn[j]);
    return {
      name: labels.variables[j],
      w,
      probability,
      accuracy: accuracy === null ? null : 100 * accuracy,
    };
  });
  const known = variables.flatMap(({ accuracy }) => accuracy ?? []);
  return {
    id: 'gibbs-accuracy',
    title: 'Accuracy against Gibbs sampling',
    explanation: `How much of each variational distribution overlaps the one from ${formatCount(gibbs.convergence?.draws ?? 0, 'draw')} of a Gibbs sampler for the same model. 100 is a perfect match.`,
    headings: ['Quantity', 'Accuracy (%)', 'Variational inclusion', 'Gibbs inclusion'],
    rows: [
      ['Average over all coefficients', known.length > 0 ? average(known) : null, null, null],
      ['Noise variance', 100 * noiseAccuracy(q, design, gibbs), null, null],
      ...variables
        .filter(({ w, probability }) => Math.max(w, probability) >= NEGLIGIBLE)
        .map(({ name, accuracy, w, probability }) => [name, accuracy, w, probability]),
    ],
  };
}
