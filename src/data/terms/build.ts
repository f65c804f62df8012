// Learns a design's terms from the training rows, and writes their columns.
import { LIMITS } from '../../formats/limits';
import { quoted } from '../../formats/names';
import { Refusal } from '../../model/refusal';
import type { Warning } from '../../model/warning';
import { columnsBetween, matrix, uninitialised, type Matrix } from '../../numerics/arrays';
import { inlineWorkers, type Workers } from '../../numerics/tasks';
import { formatCount } from '../../presentation/format';
import { frameLength, type Frame } from '../prepare/frame';
import type { LaggedColumn } from './lag';
import { DERIVED_KINDS, FEATURE_KINDS, TERM_KINDS } from './list';
import { widthOf, type Feature, type Term, type Training } from './term';

export interface LearntTerms {
  features: Feature[];
  /** The terms that are made from the features, and follow them. */
  derived: Term[];
  /** In the file's units. */
  x: Matrix;
  warnings: Warning[];
}

export function requireDesignWithinLimits(rows: number, columns: number): void {
  if (columns <= LIMITS.columns && rows * columns <= LIMITS.cells) return;
  throw new Refusal(
    `With its levels, lags and products the model would have ${formatCount(columns, 'variable')} in ` +
      `${formatCount(rows, 'row')}, past the limit of ${formatCount(LIMITS.columns, 'variable')} or ` +
      `${formatCount(LIMITS.cells, 'cell')}. Exclude some columns, or ask for fewer lags or products.`,
  );
}

function learnFeature(predictor: LaggedColumn, start: number, training: Training): Feature {
  for (const kind of FEATURE_KINDS) {
    const feature = kind.learn(predictor, start, training);
    if (feature) return feature;
  }
  throw new Error(`No kind of term takes ${quoted(predictor.column.name)}.`);
}

/** A derived term's features must be among `terms`, or in `x` already. */
export function writeTerms(x: Matrix, terms: Term[], frame: Frame, workers: Workers = inlineWorkers): void {
  for (const kind of TERM_KINDS) {
    const own = terms.filter((term) => term.kind === kind.id);
    if (own.length > 0) kind.columns(own, x, frame, workers);
  }
}

/** Allocates in the current arena. */
export function learnTerms(predictors: LaggedColumn[], training: Training, workers?: Workers): LearntTerms {
  let next = 0;
  const features = predictors.map((predictor) => {
    const feature = learnFeature(predictor, next, training);
    next += feature.width;
    return feature;
  });
  const plans = DERIVED_KINDS.map((kind) => kind.plan(features, training));
  const [rows, width] = [frameLength(training.frame), next + widthOf(plans)];
  requireDesignWithinLimits(rows, width);

  const room = matrix(rows, width, uninitialised(rows * width));
  writeTerms(columnsBetween(room, 0, next), features, training.frame, workers);
  const learnt = plans.map((plan) => {
    const { terms, warnings } = plan.learn(room, next);
    next += widthOf(terms);
    return { terms, warnings };
  });
  return {
    features,
    derived: learnt.flatMap(({ terms }) => terms),
    x: columnsBetween(room, 0, next),
    warnings: learnt.flatMap(({ warnings }) => warnings),
  };
}
