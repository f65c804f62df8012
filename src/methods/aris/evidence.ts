// Two approximations to log p(y | η) around the joint mode, over the columns that it keeps (Section 4).
import gammaln from '@stdlib/math-base-special-gammaln';
import { range, vectorOf } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { exp, log, pow, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { Random } from '../../numerics/random';
import { LEAST_RESIDUAL } from '../../solvers/validation/criteria';
import type { Mode } from './mode';
import { productsOf, type NormalEquations } from './ridge';
import type { InitialRidge } from './start';

const LOG_TWO_PI = log(2 * Math.PI);
/** The paper's μ, the rate of the precisions' gamma prior on columns of unit norm. */
const RATE = Number.EPSILON;
const DRAWS = 1000;

function sumOf(values: ArrayLike<number>, term: (value: number) => number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += term(values[i]);
  return total;
}

/** (4), for columns whose squared norm is `norm`. Its factor exp(-μ/v) is one to the last digit. */
function logPrior(precision: number, eta: number, norm: number): number {
  return (eta + 1) * log(RATE / norm) + eta * log(precision) - gammaln(eta + 1);
}

/** The log-determinant of (40) to (45), by eliminating the precisions and then β. Null if it is not positive definite. */
function logHessian(start: InitialRidge, mode: Mode, eta: number): number | null {
  const { members, precisions, coefficients, noiseVariance, penalisedSquares } = mode;
  const [size, half] = [members.length, eta + 0.5];
  const lowered = precisions.map((precision) => -precision);
  const factor = Cholesky.of(productsOf(start.products, members).gram, lowered);
  if (!factor) return null;
  const coupling = factor.solveLower(vectorOf(coefficients.map((value, a) => value * precisions[a])));
  const corner = (penalisedSquares - coupling) / noiseVariance - (start.freedom + size) / 2 - 1 - size * half;
  if (!(corner > 0)) return null;
  const ofPrecisions = sumOf(precisions, (precision) => log(half / squared(precision)));
  return ofPrecisions + factor.logDeterminant() + log(corner) - (size + 2) * log(noiseVariance);
}

/** (33), with the Hessian's 2k + 1 rows as the power of 2π. */
export function laplaceEvidence(start: InitialRidge, mode: Mode, eta: number, norm: number): number | null {
  const { precisions, noiseVariance, penalisedSquares } = mode;
  const size = precisions.length;
  const curvature = scoped(() => logHessian(start, mode, eta));
  if (curvature === null) return null;
  const normal = -((start.freedom + size) / 2) * (LOG_TWO_PI + log(noiseVariance));
  const priors = sumOf(precisions, (precision) => log(precision) / 2 + logPrior(precision, eta, norm));
  const joint = normal - penalisedSquares / (2 * noiseVariance) - log(noiseVariance) + priors;
  return joint + (size + 0.5) * LOG_TWO_PI - curvature / 2;
}

/** (34): log p(y | v) as a function of the precisions, with β and σ² integrated out, up to a constant. */
function likelihoodOf(
  { gram, withResponse, responseSquares }: NormalEquations,
  freedom: number,
): (precisions: Float64Array) => number {
  const [factor, solved] = [new Cholesky(gram.rows), vectorOf(withResponse)];
  return (precisions) => {
    if (!factor.factorise(gram, precisions)) return -Infinity;
    solved.set(withResponse);
    const squares = Math.max(responseSquares - factor.solveLower(solved), LEAST_RESIDUAL * responseSquares);
    return (sumOf(precisions, log) - factor.logDeterminant() - freedom * log(squares)) / 2;
  };
}

/**
 * The integral of (34) times the prior over a box that reaches `box` standard deviations from the modal precisions:
 * the prior's mass in the box, times the mean of (34) over draws from the prior within it.
 */
export function integratedEvidence(
  start: InitialRidge,
  mode: Mode,
  eta: number,
  norm: number,
  { box, seed }: { box: number; seed: number },
): number | null {
  // By (42), a precision's standard deviation is itself over √(η + 1/2).
  const reach = box / Math.sqrt(eta + 0.5);
  const tops = mode.precisions.map((precision) => precision * (1 + reach));
  // Under (4), (precision / top) to this power is uniform between `lowest` and 1.
  const power = eta + 1;
  const lowest = pow(Math.max(1 - reach, 0) / (1 + reach), power);
  const logMass = sumOf(tops, (top) => logPrior(top, eta, norm) + log((top * (1 - lowest)) / power));
  // Every η takes the same random numbers, so that their noise largely cancels in the comparison.
  const random = new Random(seed, 'aris');
  const drawn = tops.slice();
  const draw = (): Float64Array => {
    for (let a = 0; a < tops.length; a++) drawn[a] = tops[a] * pow(lowest + (1 - lowest) * random.uniform(), 1 / power);
    return drawn;
  };
  const logLikelihoods = scoped(() => {
    const logLikelihood = likelihoodOf(productsOf(start.products, mode.members), start.freedom);
    return range(DRAWS).map(() => logLikelihood(draw()));
  });
  const peak = Math.max(...logLikelihoods);
  if (peak === -Infinity) return null;
  return logMass + peak + log(sumOf(logLikelihoods, (value) => exp(value - peak)) / DRAWS);
}
