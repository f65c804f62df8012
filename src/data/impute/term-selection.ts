// Gibbs sampling of which terms a linear model has, with its coefficients integrated out.
import { uninitialised, type Matrix } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { log, squared } from '../../numerics/elementary';
import { logistic } from '../../numerics/likelihood';
import type { Random } from '../../numerics/random';
import { dot } from '../../numerics/vectors';
import { widthOf } from '../terms/term';
import type { TermColumns } from './term-matrix';

const PASSES = 3;
const MOST_COLUMNS = 1000;
/** Less than this share of the response's sum of squares is rounding error. */
export const LEAST_RESIDUAL = 1e-13;

export interface SelectionProblem {
  /** Z'WZ for the columns of `terms`, and then the response. */
  gram: Matrix;
  /** The first `present` of them are in the model. */
  terms: TermColumns[];
  present: number;
  /** The prior precision of each of a term's coefficients, in units of the noise's. */
  precision(term: TermColumns): number;
  /** The number of terms that are open to selection, listed or not. */
  candidates: number;
  observations: number;
  /** False where the noise's variance is 1. Otherwise it is integrated out too. */
  hasScale: boolean;
}

/**
 * With A = X'WX + diag(precision) = L L' and u = L⁻¹X'Wy, a model's evidence is |diag(precision)|^½ |L|⁻¹ times
 * exp(u'u / 2), or times (y'Wy - u'u)^(-n/2) where the noise is unknown. Sizes have the prior beta-binomial(1, √p).
 */
export function drawTerms(problem: SelectionProblem, random: Random): TermColumns[] {
  const { gram, terms, candidates, observations } = problem;
  const last = gram.rows - 1;
  const squares = gram.values[last * gram.rows + last];
  const factor = new Cholesky(last);
  const [solved, products] = [uninitialised(last), uninitialised(last)];
  const offsets = new Map<TermColumns, number>();
  let next = 0;
  for (const term of terms) offsets.set(term, (next += term.width) - term.width);
  /** The model, and the columns of `gram` that it has, in the order of the factor. */
  const model: TermColumns[] = [];
  const columns: number[] = [];

  /** Returns the change in log(|diag(precision)|^½ |L|⁻¹), or -∞ if the term depends on the others. */
  function append(term: TermColumns): number {
    const [offset, precision] = [offsets.get(term) ?? 0, problem.precision(term)];
    let change = 0;
    model.push(term);
    for (let j = offset; j < offset + term.width; j++) {
      const { size } = factor;
      for (let a = 0; a < size; a++) products[a] = gram.values[j * gram.rows + columns[a]];
      if (!factor.append(products, gram.values[j * gram.rows + j] + precision)) return -Infinity;
      const pivot = factor.entry(size, size);
      solved[size] = (gram.values[j * gram.rows + last] - dot(products, solved, size)) / pivot;
      columns.push(j);
      change += 0.5 * log(precision / squared(pivot));
    }
    return change;
  }

  function undoAppend(): void {
    model.pop();
    columns.length = factor.size = widthOf(model);
  }

  function remove(position: number): void {
    const first = widthOf(model.slice(0, position));
    const [{ width }] = model.splice(position, 1);
    for (let k = 0; k < width; k++) factor.remove(first, solved);
    columns.splice(first, width);
  }

  function logFit(): number {
    const explained = dot(solved, solved, factor.size);
    if (!problem.hasScale) return explained / 2;
    return -0.5 * (observations - 1) * log(Math.max(squares - explained, LEAST_RESIDUAL * squares));
  }

  for (const term of terms.slice(0, problem.present)) if (append(term) === -Infinity) undoAppend();
  const fixed = model.filter(({ kept }) => kept);
  const most = Math.min(observations - 1, widthOf(fixed) + MOST_COLUMNS);
  const open = terms.filter(({ kept }) => !kept);
  for (let pass = 0; pass < PASSES; pass++) {
    for (const term of random.shuffle(open)) {
      if (model.includes(term)) remove(model.indexOf(term));
      if (factor.size + term.width > most) continue;
      const size = model.length - fixed.length;
      const logPriorOdds = log((1 + size) / (Math.sqrt(candidates) + candidates - size - 1));
      const without = logFit();
      const logOdds = logPriorOdds + append(term) + logFit() - without;
      if (!(random.uniform() < logistic(logOdds))) undoAppend();
    }
  }
  return model;
}
