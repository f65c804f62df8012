// The part of a design that does not depend on the response's values, and so can serve many responses.
import type { Column, Table } from '../../formats/table';
import type { Warning } from '../../model/warning';
import {
  column,
  columnsBetween,
  matrix,
  uninitialised,
  vectorOf,
  type Matrix,
  type Vector,
} from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import { gram } from '../../numerics/products';
import type { Workers } from '../../numerics/tasks';
import { multiplyElements } from '../../numerics/vectors';
import { predictorWarnings } from '../checks/predictors';
import { standardisePredictors, type StandardPredictors } from '../design';
import { describeDesign, type Description } from './describe';
import { arrangeFeatures, featureWidth, writeFeatures, type Feature } from './features';
import { frameLength } from './frame';
import { addProducts, planProducts, type Products } from './products';
import type { Roles } from './roles';
import { requireDesignWithinLimits, type UsableColumns } from './selection';

/** X'WX is formed up to this many columns, and beyond while it takes no more than this many multiplications. */
const GRAM_COLUMNS = 512;
const GRAM_COST = 2e9;

/** Plain data, which other threads can share. */
export interface Predictors extends Description, Omit<UsableColumns, 'predictors'> {
  standard: StandardPredictors;
  kept: Uint8Array;
  features: Feature[];
  products: Products;
  /** The design's first column that is a product. */
  firstProduct: number;
  warnings: Warning[];
}

function weightedGram(x: Matrix, weights: Vector | null, workers?: Workers): Matrix {
  if (!weights) return gram(x, { workers });
  const out = matrix(x.columns, x.columns);
  scoped(() => {
    const roots = vectorOf(weights.map(Math.sqrt));
    const scaled = matrix(x.rows, x.columns, uninitialised(x.values.length));
    for (let j = 0; j < x.columns; j++) multiplyElements(column(scaled, j), column(x, j), roots);
    out.values.set(gram(scaled, { workers }).values);
  });
  return out;
}

export function addGram(standard: StandardPredictors, workers?: Workers): StandardPredictors {
  const { rows, columns } = standard.x;
  const isCheap = columns <= GRAM_COLUMNS || (rows * columns * columns) / 2 <= GRAM_COST;
  return columns < rows && isCheap
    ? { ...standard, gram: weightedGram(standard.x, standard.weights, workers) }
    : standard;
}

/** `logged` is a response whose lags enter as logarithms. */
export function buildPredictors(
  table: Table,
  roles: Roles,
  selection: UsableColumns,
  logged: Column | null,
  workers?: Workers,
): Predictors {
  const { reasons, gaps } = selection;
  const { frame } = gaps;
  const rows = frameLength(frame);
  const features = arrangeFeatures(selection.predictors, frame, logged);
  const firstProduct = features.reduce((total, feature) => total + featureWidth(feature), 0);
  const plan = planProducts(features, frame, roles);
  const width = firstProduct + plan.width;
  requireDesignWithinLimits(rows, width);

  const room = matrix(rows, width, uninitialised(rows * width));
  const ranges = writeFeatures(columnsBetween(room, 0, firstProduct), features, frame, workers);
  const products = addProducts(room, firstProduct, plan, frame);
  const description = describeDesign(table, features, ranges, products);
  const columns = description.variables.length;
  const x = columnsBetween(room, 0, columns);
  const standard = addGram(standardisePredictors(x, frame.weights, workers), workers);
  const kept = new Uint8Array(description.blocks.length);
  features.forEach((feature, f) => (kept[f] = Number(feature.lag === 0 && roles.kept.has(feature.column))));
  const warnings = [
    ...gaps.warnings,
    ...plan.warnings,
    ...products.warnings,
    ...predictorWarnings(standard, description),
  ];
  return { ...description, reasons, gaps, standard, kept, features, products, firstProduct, warnings };
}
