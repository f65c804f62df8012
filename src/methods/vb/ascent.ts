// Algorithm 1, and Algorithm 3, which adds a weight for each row. Every update raises the bound.
import gammaln from '@stdlib/math-base-special-gammaln';
import { columnsOfBlocks, keptColumns, type Design } from '../../data/design';
import { matrix, vector, vectorOf } from '../../numerics/arrays';
import { Cholesky, SINGULAR } from '../../numerics/cholesky';
import { log, log1p } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { logistic } from '../../numerics/likelihood';
import {
  logModelPrior,
  NOISE_SCALE,
  NOISE_SHAPE,
  noiseShape,
  SLAB_VARIANCE,
  termInclusion,
  type Approximation,
  type Start,
} from './model';
import { expectedSquares, productsOf, type Products } from './terms';

export const MOST_ITERATIONS = 2000;
/** ε of (9). */
const TOLERANCE = 1e-6;
/** A w this small stays so (Main Result 1), and its block is dropped. */
const VANISHED = 1e-14;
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

/** (3) and (4). Returns log |Σ|. */
function updateCoefficients(q: State, { xx, xy }: Products): number {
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
function updateNoise(q: State, { xx, xy, yy }: Products, shape: number): void {
  let squares = yy;
  for (let a = 0; a < xy.length; a++) {
    squares -= 2 * xy[a] * termInclusion(q, a) * q.mean[a];
    for (let b = 0; b < xy.length; b++)
      squares += xx[a * xy.length + b] * jointInclusion(q, a, b) * secondMoment(q, a, b);
  }
  q.noisePrecision = shape / (NOISE_SCALE + Math.max(squares, 0) / 2);
}

/** (7) and (8), one block after another. */
function updateInclusion(q: State, { xx, xy }: Products): void {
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

/** Line 13 of Algorithm 3. */
function updateRowWeights(q: State, design: Design): void {
  const mean = q.mean.map((value, a) => termInclusion(q, a) * value);
  const covariance = (a: number, b: number): number =>
    jointInclusion(q, a, b) * secondMoment(q, a, b) - mean[a] * mean[b];
  const squares = expectedSquares(design, q.columns, mean, covariance);
  q.rowWeights = squares.map((square) => 1 / Math.sqrt(q.noisePrecision * Math.max(square, Number.EPSILON)));
}

function entropy(probability: number): number {
  if (probability === 0 || probability === 1) return 0;
  return -probability * log(probability) - (1 - probability) * log1p(-probability);
}

/** The bound of Section 2, or of Section 6. It has this form just after q(σ²) is updated. */
function lowerBound(q: State, design: Design, logDeterminant: number, candidates: number): number {
  const { observations, weights } = design;
  const shape = noiseShape(design);
  let bound = NOISE_SHAPE * log(NOISE_SCALE) - gammaln(NOISE_SHAPE) + gammaln(shape);
  bound += shape * log(q.noisePrecision / shape) + logDeterminant / 2;
  q.owners.forEach((owner, a) => {
    bound += (owner < 0 ? 1 + LOG_TWO_PI : 1 - log(SLAB_VARIANCE) - secondMoment(q, a, a) / SLAB_VARIANCE) / 2;
  });
  const size = q.inclusion.reduce((total, w) => total + w, 0);
  bound += q.inclusion.reduce((total, w) => total + entropy(w), logModelPrior(size, candidates, q.logitRho));
  if (design.family !== 'laplace') return bound - (observations * LOG_TWO_PI) / 2;
  const misfit = q.rowWeights?.reduce((total, a, i) => total + (weights?.[i] ?? 1) / a, 0) ?? observations;
  return bound - observations * Math.LN2 - misfit / 2;
}

/** Runs to a local maximum of the bound, telling `onBound` its value at every iteration. */
export function ascend(design: Design, start: Start, onBound?: (bound: number) => void): Approximation {
  const candidates = design.kept.reduce((count, isKept) => count + 1 - isKept, 0);
  const unset = new Float64Array(0);
  const inclusion = start.blocks.map(() => 1);
  const q: State = {
    ...start,
    ...layOut(design, start.blocks),
    inclusion,
    mean: unset,
    covariance: unset,
    precision: unset,
  };
  let products = productsOf(design, q.columns, q.rowWeights);
  for (let iteration = 1, previous = -Infinity; ; iteration++) {
    const logDeterminant = updateCoefficients(q, products);
    updateNoise(q, products, noiseShape(design));
    const bound = lowerBound(q, design, logDeterminant, candidates);
    onBound?.(bound);
    const converged = Math.abs(bound - previous) < TOLERANCE;
    if (converged || iteration === MOST_ITERATIONS) return { ...q, bound, converged };
    previous = bound;

    updateInclusion(q, products);
    if (design.family === 'laplace') updateRowWeights(q, design);
    const survivors = q.blocks.filter((_, b) => q.inclusion[b] > VANISHED);
    if (survivors.length === q.blocks.length && !q.rowWeights) continue;
    Object.assign(q, layOut(design, survivors), { inclusion: q.inclusion.filter((w) => w > VANISHED) });
    products = productsOf(design, q.columns, q.rowWeights);
  }
}
