import { exp, log, log1p, squared } from '../../numerics/elementary';

/**
 * The prior of the coefficients that are in the model, given a scale:
 * - `normal`: β ~ N(0, σ² v I), with scale v;
 * - `zellner`: β ~ N(0, σ² g (X'X)⁻¹), with scale g.
 * A learned scale lives on a bounded grid, which keeps the posterior proper when the fit is exact.
 */
export interface Slab {
  kind: 'normal' | 'zellner';
  scales: number[];
  /** The log of each scale's prior probability. */
  logPrior: number[];
}

const MOST_LINK_VARIANCE = 100;
const GRID = { points: 250, least: 1e-4, most: 1e9 };
/** From one point of the grid to the next. */
export const LOG_SCALE_STEP = log(GRID.most / GRID.least) / (GRID.points - 1);

function normalised(kind: Slab['kind'], scales: number[], logWeights: number[]): Slab {
  const logTotal = logSumExp(logWeights);
  return { kind, scales, logPrior: logWeights.map((weight) => weight - logTotal) };
}

function onGrid(kind: Slab['kind'], logDensity: (scale: number) => number, most = GRID.most): Slab {
  const scales = Array.from({ length: GRID.points }, (_, i) => GRID.least * exp(i * LOG_SCALE_STEP)).filter(
    (scale) => scale <= most * (1 + 1e-9),
  );
  return normalised(
    kind,
    scales,
    scales.map((scale) => logDensity(scale) + log(scale)),
  );
}

/** The prior chance that effects are small, and their scale then in squared standard errors. */
const SMALL = { chance: 0.1, squaredErrors: 50 };

/**
 * v ~ inverse-gamma(1/2, s²/2), under which each coefficient is Cauchy with scale s. Mostly s is `spread`. But that all
 * but rules out the small effects that a large sample can find, so there is a chance that s is a few standard errors.
 */
function logVarianceDensity(v: number, spread: number, observations: number): number {
  const small = spread * Math.min(Math.sqrt(SMALL.squaredErrors / observations), 1);
  const part = (s: number, chance: number): number => log(chance * s) - 1.5 * log(v) - squared(s) / (2 * v);
  return logSumExp([part(spread, 1 - SMALL.chance), part(small, SMALL.chance)]);
}

/** For a Gaussian response, with effects in units of the noise's standard deviation. */
export function normalSlab(observations: number): Slab {
  return onGrid('normal', (v) => logVarianceDensity(v, 1, observations));
}

/**
 * For effects on a logit or log scale. Enough columns can nearly separate any two classes, and under Cauchy tails that
 * fit, with huge coefficients, can win. The factor exp(-v/2) makes the tails Laplace's.
 */
export function linkSlab(observations: number, spread: number): Slab {
  return onGrid('normal', (v) => logVarianceDensity(v, spread, observations) - v / 2, MOST_LINK_VARIANCE);
}

export function fixedGSlab(g: number): Slab {
  return { kind: 'zellner', scales: [g], logPrior: [0] };
}

/** p(g) ∝ (1 + g / unit)^(-3/2): hyper-g with a = 3 for `unit` 1, and hyper-g/n for `unit` n. */
export function hyperGSlab(unit: number): Slab {
  return onGrid('zellner', (g) => -1.5 * log1p(g / unit));
}

/** Every third scale. For models of up to two dozen columns, sums over it differ from the full grid's by under 1e-5. */
export function coarsened({ kind, scales, logPrior }: Slab): Slab {
  const thin = (values: number[]): number[] => values.filter((_, i) => i % 3 === 0);
  return normalised(kind, thin(scales), thin(logPrior));
}

export function logSumExp(values: ArrayLike<number>): number {
  let largest = -Infinity;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
  if (largest === -Infinity) return largest;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += exp(values[i] - largest);
  return largest + log(total);
}

/** The posterior over a normal slab's grid, up to a constant, given `count` coefficients whose β'β/σ² is `squares`. */
export function varianceWeights(
  { scales, logPrior }: Slab,
  count: number,
  squares: number,
  out: Float64Array,
): Float64Array {
  const logLeast = log(scales[0]);
  const step = scales.length > 1 ? log(scales[1]) - logLeast : 0;
  for (let i = 0; i < out.length; i++)
    out[i] = logPrior[i] - 0.5 * (count * (logLeast + i * step) + squares / scales[i]);
  return exponentiate(out);
}

/** Turns log weights into weights in place, the largest becoming 1. */
export function exponentiate(logWeights: Float64Array): Float64Array {
  let largest = -Infinity;
  for (let i = 0; i < logWeights.length; i++) if (logWeights[i] > largest) largest = logWeights[i];
  for (let i = 0; i < logWeights.length; i++) {
    logWeights[i] = logWeights[i] > largest - 30 ? exp(logWeights[i] - largest) : 0;
  }
  return logWeights;
}
