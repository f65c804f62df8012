import { isContinuous, type Design } from '../data/design';
import type { Prepared } from '../data/prepare';
import type { Table } from '../data/table';
import type { Comparison } from '../model/comparison';
import { Refusal } from '../model/refusal';
import { DEFAULT_SEED, type Family, type FitRequest } from '../model/request';
import type { Variable } from '../model/result';
import { log, squared } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import { rowDeviance } from '../solvers/validation/deviance';
import { assignFolds, type Folds } from '../solvers/validation/folds';
import { analysePrepared, prepareRequest } from './analyse';
import type { Analysis, Effects, Surroundings } from './analysis';
import { checkedFinite } from './finite';
import { onePerCode } from './fit-warnings';
import { heldOut } from './held-out';
import { resolveRequest, type Resolved } from './resolve';

const MEASURES: Record<Family, string> = {
  gaussian: 'Mean squared error',
  laplace: 'Mean absolute error',
  binomial: 'Mean deviance',
  poisson: 'Mean deviance',
};

type Entry = Comparison['methods'][number];

/** The mean error in the file's units, and its standard error over the rows. */
function score(design: Design, predictors: Float64Array): Pick<Entry, 'error' | 'standardError'> {
  const { family, y, weights, observations, responseScale } = design;
  const errors = predictors.map((predictor, i) => rowDeviance(family, y[i], predictor));
  const total = (term: (error: number) => number): number =>
    errors.reduce((sum, error, i) => sum + (weights?.[i] ?? 1) * term(error), 0);
  const mean = total((error) => error) / observations;
  const variance = total((error) => squared(error - mean)) / (observations - 1);
  const unit = family === 'gaussian' ? squared(responseScale) : responseScale;
  if (!Number.isFinite(unit)) throw new Refusal('The response is too large to square. Change its units.');
  return { error: mean * unit, standardError: Math.sqrt(variance / observations) * unit };
}

/** Each row's prediction by the mean of the other folds. */
function baseline({ family, y, weights }: Design, { count, ofRow }: Folds): Float64Array {
  const [totals, sizes] = [new Float64Array(count), new Float64Array(count)];
  y.forEach((value, i) => {
    totals[ofRow[i]] += (weights?.[i] ?? 1) * value;
    sizes[ofRow[i]] += weights?.[i] ?? 1;
  });
  const [total, size] = [totals, sizes].map((parts) => parts.reduce((sum, part) => sum + part));
  return Float64Array.from(ofRow, (fold) => {
    const mean = (total - totals[fold]) / (size - sizes[fold]);
    return isContinuous(family) ? mean : log(family === 'binomial' ? mean / (1 - mean) : mean);
  });
}

/** The request's settings and rule are its own method's; the others run untuned. */
function resolveEach(request: FitRequest, methodIds: string[], family?: Family): Resolved[] {
  if (methodIds.length === 0) throw new Refusal('There are no methods to compare. Name at least one.');
  if (request.design?.missing === 'multiple') {
    throw new Refusal(
      'Multiple imputation uses the response, which held-out rows must hide. Compare with --missing fill.',
    );
  }
  const own = resolveRequest(request, family).method.id;
  return [...new Set(methodIds)].map((method) => {
    const tuning = method === own ? { view: { ...request.view, point: undefined } } : { settings: {}, view: {} };
    return resolveRequest({ ...request, ...tuning, method }, family);
  });
}

function effectsOf(analysis: Analysis): Effects {
  try {
    return analysis.effects();
  } finally {
    analysis.dispose();
  }
}

function assess(
  prepared: Prepared,
  resolved: Resolved,
  folds: Folds,
  surroundings: Surroundings,
): Entry & { selected: Variable[] } {
  const { request } = resolved;
  try {
    const { variables, warnings } = effectsOf(analysePrepared(prepared, request, surroundings));
    const held = heldOut(prepared.design, resolved, folds, { ...surroundings, seed: request.seed });
    const unconverged = held.warnings.filter(({ code }) => code === 'not-converged').slice(0, 1);
    const selected = variables.filter(({ kept }) => !kept);
    return {
      method: request.method,
      size: selected.length,
      ...score(prepared.design, held.predictors),
      warnings: onePerCode([
        warnings,
        unconverged.map(({ code, message }) => ({ code, message: `In a fold: ${message}` })),
      ]),
      selected,
    };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${request.method}: ${error.message}`) : error;
  }
}

/** The most votes first, and then the largest standardised effects. */
function agreement(selections: Variable[][]): Comparison['variables'] {
  const rows = new Map<string, Comparison['variables'][number] & { strength: number }>();
  selections.forEach((selected, method) => {
    for (const { name, estimate, scale } of selected) {
      const row = rows.get(name) ?? { name, estimates: selections.map(() => 0), votes: 0, strength: 0 };
      row.estimates[method] = estimate;
      rows.set(name, { ...row, votes: row.votes + 1, strength: row.strength + Math.abs(estimate * scale) });
    }
  });
  return [...rows.values()]
    .sort((a, b) => b.votes - a.votes || b.strength - a.strength)
    .map(({ name, estimates, votes }) => ({ name, estimates, votes }));
}

/** Fits each method to all the rows for its selection, and to the same folds for its error. */
export function compare(
  table: Table,
  request: FitRequest,
  methodIds: string[],
  surroundings: Surroundings,
): Comparison {
  resolveEach(request, methodIds);
  return scoped(() => {
    const prepared = prepareRequest(table, request, surroundings);
    const { design } = prepared;
    const folds = assignFolds(design, request.seed ?? DEFAULT_SEED);
    const assessed = resolveEach(request, methodIds, design.family).map((resolved) =>
      assess(prepared, resolved, folds, surroundings),
    );
    return checkedFinite('comparison', {
      folds: folds.count,
      measure: MEASURES[design.family],
      baselineError: score(design, baseline(design, folds)).error,
      methods: assessed.map(({ method, size, error, standardError, warnings }) => ({
        method,
        size,
        error,
        standardError,
        warnings,
      })),
      variables: agreement(assessed.map(({ selected }) => selected)),
    });
  });
}
