// Algorithm 1, and Algorithm 3, which adds a weight for each row. Every update raises the bound.
import gammaln from '@stdlib/math-base-special-gammaln';
import { columnsOfBlocks, keptColumns, type Design } from '../../data/design';
import { matrix, vector, vectorOf } from '../../numerics/arrays';
import { Cholesky, SINGULAR } from '../../numerics/cholesky';
import { log, log1p } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { logistic } from '../../numerics/likelihood';
import {
  effectsOf,
  hasLaplaceErrors,
  HUBER_CORNER,
  logModelPrior,
  NOISE_SHAPE,
  noiseScale,
  noiseShape,
  SLAB_VARIANCE,
  termInclusion,
  type Approximation,
  type InitialModel,
} from './model';
import { expectedSquares, productsOf, residualSumOfSquares, type WeightedCrossProducts } from './terms';

export const MOST_ITERATIONS = 2000;
/** ε of (9). */
const TOLERANCE = 1e-6;
/** A w this small stays so (Main Result 1), and its block is dropped. */
const VANISHED = 1e-14;
/** τ has settled once an iteration raises it by less than this factor. */
const SETTLED = 1.02;
const LOG_TWO_PI = log(2 * Math.PI);

type State = Omit<Approximation, 'bound' | 'converged'>;

function layOut(design: Design, blocks: number[]): Pick<State, 'blocks' | 'columns' | 'owners'> {
  const kept = keptColumns(design);
  const owners = blocks.flatMap((block, b) => columnsOfBlocks(design.blockStarts, [block]).map(() => b));
  const columns = [...kept, ...columnsOfBlocks(design.blockStarts, blocks)];
  return { blocks, columns, owners: [-1, ...kept.map(() => -1), ...owners] };
}

/** An entry of Ω = E γγ'. */
function jointInclusion(q: State, a: number, b: number): number {
  return termInclusion(q, a) * (q.owners[a] === q.owners[b] ? 1 : termInclusion(q, b));
}

/** An entry of μμ' + Σ. */
function secondMoment({ mean, covariance }: State, a: number, b: number): number {
  return mean[a] * mean[b] + covariance[a * mean.length + b];
}

/** An entry of the covariance of Γβ, Ω ⊙ (μμ' + Σ) - Wμμ'W, in a form that subtracts nothing large. */
function effectCovariance(q: State, a: number, b: number): number {
  const w = termInclusion(q, a);
  const ofIndicators = q.owners[a] === q.owners[b] ? w * (1 - w) : 0;
  return jointInclusion(q, a, b) * q.covariance[a * q.mean.length + b] + ofIndicators * q.mean[a] * q.mean[b];
}

/** (3) and (4). Returns log |Σ|. */
function updateCoefficients(q: State, { xx, xy }: WeightedCrossProducts): number {
  const size = xy.length;
  q.precision = xx.map((product, i) => q.noisePrecision * product * jointInclusion(q, i % size, Math.floor(i / size)));
  q.owners.forEach((owner, a) => {
    // The floor outweighs the prior only where rounding error would, with dependent columns and an exact fit.
    const floor = 2 * SINGULAR * q.precision[a * size + a];
    q.precision[a * size + a] += Math.max(owner < 0 ? 0 : 1 / SLAB_VARIANCE, floor);
  });
  return scoped(() => {
    const factor = factorOf(q);
    q.mean = factor.solve(vectorOf(xy.map((product, a) => q.noisePrecision * termInclusion(q, a) * product))).slice();
    q.covariance = new Float64Array(size * size);
    const unit = vector(size);
    for (let a = 0; a < size; a++) {
      unit.fill(0)[a] = 1;
      q.covariance.set(factor.solve(unit), a * size);
    }
    return -factor.logDeterminant();
  });
}

/** The Cholesky factor of Σ⁻¹. */
export function factorOf({ precision, owners }: State): Cholesky {
  const factor = Cholesky.of(matrix(owners.length, owners.length, vectorOf(precision)));
  if (!factor) throw new Error('The variational precision is not positive definite.');
  return factor;
}

/** (5) and (6). Line 10 of Algorithm 3 prints y'y where Appendix C rightly has y'Ãy. */
function updateNoise(q: State, design: Design, products: WeightedCrossProducts): void {
  const size = q.mean.length;
  let squares = residualSumOfSquares(design, q, products, effectsOf(q));
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) squares += products.xx[a * size + b] * effectCovariance(q, a, b);
  }
  q.noisePrecision = noiseShape(design) / (noiseScale(design, q) + Math.max(squares, 0) / 2);
}

/** (7) and (8), one block after another. */
function updateInclusion(q: State, { xx, xy }: WeightedCrossProducts): void {
  const { owners } = q;
  q.blocks.forEach((_, block) => {
    let gain = 0;
    for (let a = owners.indexOf(block); owners[a] === block; a++) {
      gain += q.mean[a] * xy[a];
      for (let b = 0; b < xy.length; b++) {
        const share = owners[b] === block ? 1 / 2 : termInclusion(q, b);
        gain -= share * xx[a * xy.length + b] * secondMoment(q, a, b);
      }
    }
    q.inclusion[block] = logistic(q.logitRho + q.noisePrecision * gain);
  });
}

/** Line 13 of Algorithm 3, with a cap. */
function updateRowWeights(q: State, design: Design): void {
  const squares = expectedSquares(design, q.columns, effectsOf(q), (a, b) => effectCovariance(q, a, b));
  const errors = squares.map((square) => Math.sqrt(q.noisePrecision * Math.max(square, 0)));
  q.rowWeights = errors.map((error) => 1 / Math.max(error, HUBER_CORNER));
  q.meanError = errors.reduce((total, error, i) => total + (design.weights?.[i] ?? 1) * error, 0) / design.observations;
}

function entropy(probability: number): number {
  if (probability === 0 || probability === 1) return 0;
  return -probability * log(probability) - (1 - probability) * log1p(-probability);
}

/** The bound of Section 2, or of Section 6. It has this form just after q(σ²) is updated. */
function lowerBound(q: State, design: Design, logDeterminant: number, candidates: number): number {
  const { observations, weights } = design;
  const shape = noiseShape(design);
  let bound = NOISE_SHAPE * log(noiseScale(design, q)) - gammaln(NOISE_SHAPE) + gammaln(shape);
  bound += shape * log(q.noisePrecision / shape) + logDeterminant / 2;
  q.owners.forEach((owner, a) => {
    bound += (owner < 0 ? 1 + LOG_TWO_PI : 1 - log(SLAB_VARIANCE) - secondMoment(q, a, a) / SLAB_VARIANCE) / 2;
  });
  const size = q.inclusion.reduce((total, w) => total + w, 0);
  bound += q.inclusion.reduce((total, w) => total + entropy(w), logModelPrior(size, candidates, q.logitRho));
  if (!q.rowWeights) return bound - (observations * LOG_TWO_PI) / 2;
  const misfit = q.rowWeights.reduce((total, a, i) => total + (weights?.[i] ?? 1) / a, 0);
  return bound - observations * Math.LN2 - misfit / 2;
}

/** Runs to a local maximum of the bound, telling `onBound` its value at every iteration. */
export function ascend(design: Design, start: InitialModel, onBound?: (bound: number) => void): Approximation {
  const candidates = design.kept.reduce((count, isKept) => count + 1 - isKept, 0);
  const isLaplace = hasLaplaceErrors(design);
  const unset = new Float64Array(0);
  const inclusion = start.blocks.map(() => 1);
  const q: State = {
    ...start,
    ...layOut(design, start.blocks),
    inclusion,
    mean: unset,
    covariance: unset,
    precision: unset,
    meanError: 1,
    rowWeights: start.rowWeights ?? (isLaplace ? new Float64Array(design.x.rows).fill(1 / HUBER_CORNER) : null),
  };
  let products = productsOf(design, q.columns, q.rowWeights);
  for (let iteration = 1, previous = -Infinity; ; iteration++) {
    const lastPrecision = q.noisePrecision;
    const logDeterminant = updateCoefficients(q, products);
    updateNoise(q, design, products);
    const bound = lowerBound(q, design, logDeterminant, candidates);
    onBound?.(bound);
    const converged = Math.abs(bound - previous) < TOLERANCE;
    if (converged || iteration === MOST_ITERATIONS) return { ...q, bound, converged };
    previous = bound;

    // A w that falls never recovers, so no block is judged against a noise that is still far too large.
    if (q.noisePrecision < SETTLED * lastPrecision) updateInclusion(q, products);
    if (isLaplace) updateRowWeights(q, design);
    const survivors = q.blocks.filter((_, b) => q.inclusion[b] > VANISHED);
    if (survivors.length === q.blocks.length && !q.rowWeights) continue;
    Object.assign(q, layOut(design, survivors), { inclusion: q.inclusion.filter((w) => w > VANISHED) });
    products = productsOf(design, q.columns, q.rowWeights);
  }
}
