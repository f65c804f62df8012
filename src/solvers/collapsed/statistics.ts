import { uninitialised, type Vector } from '../../numerics/arrays';
import { gramCache, type ExpectedUse, type GramCache } from '../../numerics/gram-cache';
import type { Workers } from '../../numerics/tasks';
import { columnDot, columnProduct, dot } from '../../numerics/vectors';
import type { LinearModel } from '../linear-model';

/** No model grows past this many columns, since a move costs the square of its size. */
export const MOST_COLUMNS = 1000;

/** All that the scorer needs of the data; plain data, which other threads can share. */
export interface Statistics {
  products: GramCache;
  /** xⱼ'xⱼ */
  squaredNorms: Vector;
  y: Vector;
  xy: Vector;
  yy: number;
  observations: number;
  degreesOfFreedom: number;
  blockStarts: Int32Array;
  /** The most columns in a model. It leaves the noise at least one degree of freedom. */
  capacity: number;
}

export function sufficientStatistics(model: LinearModel, workers?: Workers, demand?: ExpectedUse): Statistics {
  const { x, y, observations, degreesOfFreedom, blockStarts } = model;
  const squaredNorms = uninitialised(x.columns);
  const xy = uninitialised(x.columns);
  for (let j = 0; j < x.columns; j++) {
    squaredNorms[j] = columnProduct(x, j, j);
    xy[j] = columnDot(x, j, y);
  }
  const capacity = Math.min(x.columns, MOST_COLUMNS, Math.max(1, Math.floor(degreesOfFreedom + 1e-9) - 1));
  const products = gramCache(x, model.gram, workers, demand);
  // Covariates may have explained all of y, whose sum of squares was n - 1.
  const yy = Math.max(dot(y, y), RESIDUAL_FLOOR * (observations - 1));
  return { products, squaredNorms, y, xy, yy, observations, degreesOfFreedom, blockStarts, capacity };
}

/** Below this share of y'y a residual sum of squares is rounding error. */
export const RESIDUAL_FLOOR = 1e-13;
