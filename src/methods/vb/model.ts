// Model (1) of Ormerod et al.: y ~ N(XΓβ, σ²I), βⱼ ~ N(0, σ²_β), γⱼ ~ Bernoulli(ρ), σ² ~ inverse-gamma(A, B).
// A factor's columns share one γ. The intercept and the adjustment covariates have flat priors and no γ.
import type { Design } from '../../data/design';
import { hasTrait } from '../../families/list';
import { exp, log, log1p } from '../../numerics/elementary';
import { RESIDUAL_FLOOR } from '../../solvers/collapsed/statistics';

/** A and σ²_β of Section 4, for a response and columns of unit standard deviation. */
export const NOISE_SHAPE = 0.01;
export const SLAB_VARIANCE = 10;
/** Section 4's B. */
export const PAPER_NOISE_SCALE = 0.01;

/**
 * No Ãᵢ may exceed 1 over this. The bound holds for any Ã, and so capped it treats errors as Huber's loss does, with
 * the corner at about one standard deviation of normal errors. Uncapped, the few rows that a fit happens to pass
 * through get huge weights: intervals are half as wide as they should be, and chance associations gain too much.
 */
export const HUBER_CORNER = 1.5;

/** Section 4's 50 values of λ = logit ρ, from -15 to 5. */
export const LOGIT_GRID = Array.from({ length: 50 }, (_, i) => -15 + (20 * i) / 49);

/** Where the iteration starts. The listed blocks have w = 1, and the others w = 0. */
export interface InitialModel {
  logitRho: number;
  blocks: number[];
  /** τ = E 1/σ² */
  noisePrecision: number;
  /** Ã, for Laplace errors; null to start with all alike. */
  rowWeights: Float64Array | null;
  /** B, where it is not the usual one. */
  noiseScale?: number;
}

/**
 * The q-densities. A block with w = 0 keeps its prior and adds only log(1 - ρ) to the bound, so it is left out.
 * The terms are the intercept and then `columns`; `mean` and `covariance` are μ and Σ over them.
 */
export interface Approximation extends InitialModel {
  /** w, for each of `blocks`. */
  inclusion: number[];
  /** The adjustment covariates, then the columns of `blocks`. */
  columns: number[];
  /** For each term, its block's place in `blocks`, or -1 if it is always in. */
  owners: number[];
  mean: Float64Array;
  covariance: Float64Array;
  /** Σ⁻¹ */
  precision: Float64Array;
  /** For Laplace errors, their mean size over σ. It would be 1 but for the cap on Ã, which deflates σ. */
  meanError: number;
  bound: number;
  converged: boolean;
}

/** The w of a term. */
export function termInclusion(
  { owners, inclusion }: Pick<Approximation, 'owners' | 'inclusion'>,
  term: number,
): number {
  return owners[term] < 0 ? 1 : inclusion[owners[term]];
}

/** E Γβ, over the terms. */
export function effectsOf(q: Pick<Approximation, 'owners' | 'inclusion' | 'mean'>): Float64Array {
  return q.mean.map((value, a) => termInclusion(q, a) * value);
}

/**
 * B. Twice this is added to every residual sum of squares, so the paper's 0.01 is a floor on the noise. The usual one is
 * the size of rounding error, which still leaves an exact fit a proper posterior.
 */
export function noiseScale(
  { observations }: Pick<Design, 'observations'>,
  start: Pick<InitialModel, 'noiseScale'>,
): number {
  return start.noiseScale ?? (RESIDUAL_FLOOR * (observations - 1)) / 2;
}

/** The shape of q(σ²). */
export function noiseShape({ observations }: Design): number {
  return NOISE_SHAPE + observations / 2;
}

/** The log prior of a model with `size` of `candidates` blocks. */
export function logModelPrior(size: number, candidates: number, logitRho: number): number {
  return size * logitRho - candidates * (Math.max(logitRho, 0) + log1p(exp(-Math.abs(logitRho))));
}

/** Step (I) of Section 4: the point of the grid that suits a model of this size best. */
export function bestLogitRho(size: number, candidates: number): number {
  const suits = (logitRho: number): number => logModelPrior(size, candidates, logitRho);
  // It is one of the two either side of logit(size / candidates).
  const above = LOGIT_GRID.findIndex((logitRho) => logitRho > log(size / (candidates - size)));
  const nearest = above < 0 ? LOGIT_GRID.slice(-1) : LOGIT_GRID.slice(Math.max(above - 1, 0), above + 1);
  return nearest.reduce((best, logitRho) => (suits(logitRho) > suits(best) ? logitRho : best));
}

/** Whether each row has a variance of its own, as in Algorithm 3. */
export function hasLaplaceErrors(design: Design): boolean {
  return hasTrait(design, 'exponential-mixture');
}
