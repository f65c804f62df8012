// The rows that a penalised fit sees. A fold is the same X with smaller weights, some of them zero, so X is never copied.
import type { FamilyResponse } from '../../families/deviance';
import { familyOf } from '../../families/list';
import { matrix, range, vector, vectorOf, type Matrix, type Vector } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { sketchOf, type Sketch } from '../../numerics/sketch';
import { inlineWorkers, type Workers } from '../../numerics/tasks';
import { dot, shiftAndScale, sum, weightedDot } from '../../numerics/vectors';
import { casesInFold, type Folds } from '../validation/folds';
import { addParts, productsOfAll, productsOfParts } from './products';

/** A `Design` is one. The columns are standardised; the response may be fractional, and need not be centred. */
export interface Regression extends Pick<FamilyResponse, 'family' | 'parameters'> {
  x: Matrix;
  y: Vector;
  weights: Vector | null;
  gram?: Matrix | null;
}

type Subject = Pick<Regression, 'family' | 'parameters' | 'x'>;

interface SampleBasis extends Subject {
  /** The sum of the weights. */
  observations: number;
  responseMean: number;
  /** With divisor n. */
  responseSpread: number;
}

/** For least squares with more rows than columns. */
export interface ProductSample extends SampleBasis {
  products: Matrix;
}

export interface RowSample extends SampleBasis {
  y: Vector;
  weights: Vector;
  sketch: Sketch;
}

/** Plain data, which other threads can share. */
export type Sample = ProductSample | RowSample;

/** A sample, and what its folds need to be cut from it. */
export interface FoldedSample {
  whole: Sample;
  folds: Folds;
  /** Where the whole has `products`, each fold's part of them. */
  parts: Matrix[];
}

export function isLeastSquares(data: Pick<Regression, 'family'>): boolean {
  return familyOf(data).likelihood === null;
}

/** Products pay where rows outnumber columns, as long as the `copies` that are wanted stay small beside X. */
function suitsProducts(data: Regression, copies: number): boolean {
  const { x } = data;
  return (
    isLeastSquares(data) && x.columns < x.rows && copies * squared(x.columns) <= Math.max(5e6, (x.rows * x.columns) / 3)
  );
}

function productSample({ family, parameters, x }: Subject, products: Matrix): ProductSample {
  const entry = (i: number, j: number): number => products.values[(x.columns + j) * products.rows + x.columns + i];
  const observations = entry(0, 0);
  const responseMean = entry(0, 1) / observations;
  const responseSpread = Math.sqrt(Math.max(entry(1, 1) / observations - squared(responseMean), 0));
  return { family, parameters, x, observations, responseMean, responseSpread, products };
}

function rowSample(
  { family, parameters, x, y }: Omit<Regression, 'weights'>,
  weights: Vector,
  sketch: Sketch,
): RowSample {
  const observations = sum(weights);
  const responseMean = dot(y, weights) / observations;
  const centred = vector(y.length);
  shiftAndScale(centred, y, -responseMean, 1);
  const responseSpread = Math.sqrt(weightedDot(centred, centred, weights) / observations);
  return { family, parameters, x, y, weights, observations, responseMean, responseSpread, sketch };
}

function sketchedSample(data: Regression, workers: Workers): RowSample {
  return rowSample(data, data.weights ?? vector(data.x.rows, 1), sketchOf(data.x, workers));
}

export function sampleOf(data: Regression, workers: Workers = inlineWorkers): Sample {
  if (!suitsProducts(data, data.gram ? 0 : 10)) return sketchedSample(data, workers);
  return productSample(data, productsOfAll(data, data.gram ?? null, workers));
}

/** The folds' products add up to the whole, so cross-validation costs no more passes over X than one fit. */
export function foldedSampleOf(data: Regression, folds: Folds, workers: Workers): FoldedSample {
  if (!suitsProducts(data, folds.count + 3)) return { whole: sketchedSample(data, workers), folds, parts: [] };
  const subsamples = range(folds.count).map((fold) => casesInFold(folds, fold));
  const parts = productsOfParts(data, subsamples, workers);
  return { whole: productSample(data, addParts(matrix(parts[0].rows, parts[0].rows), 1, parts)), folds, parts };
}

/** The cases that a fold fits, and those that it holds out. */
export function splitSample({ whole, folds, parts }: FoldedSample, fold: number): Record<'fitted' | 'held', Sample> {
  const { x } = whole;
  if ('products' in whole) {
    const rest = addParts({ ...whole.products, values: vectorOf(whole.products.values) }, -1, [parts[fold]]);
    return { fitted: productSample(whole, rest), held: productSample(whole, parts[fold]) };
  }
  const [fitted, held] = [vector(x.rows), vector(x.rows)];
  const { rows, ofPortion, weights } = folds;
  for (let a = 0; a < rows.length; a++) (ofPortion[a] === fold ? held : fitted)[rows[a]] += weights?.[a] ?? 1;
  return { fitted: rowSample(whole, fitted, whole.sketch), held: rowSample(whole, held, whole.sketch) };
}
