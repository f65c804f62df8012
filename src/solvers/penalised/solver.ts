// Minimises loss + penalty: Newton's method on a small working set, which grows until no other column could enter.
import { familyOf } from '../../families/list';
import type { Estimate } from '../estimate';
import { ActiveSet } from './active-set';
import { ColumnPenalties } from './column-penalties';
import type { Screener } from './loss';
import { lossOf } from './losses';
import { Newton } from './newton';
import { lasso, type Penalty } from './penalties';
import { isLeastSquares, type Sample } from './sample';
import { WorkingSet } from './working-set';

/** At a solution no column's optimality condition is off by more than this, in units of sd(column) × sd(score). */
const TOLERANCE = 1e-9;
const MOST_STEPS = 5000;
/** Columns whose score is above this share of their threshold are watched, as the likeliest to enter next. */
const NEAR = 0.9;

export interface Solution extends Estimate {
  /** Summed over the sample. For the Gaussian family, the residual sum of squares. */
  deviance: number;
  converged: boolean;
}

/** The size of a row's score, which is its residual times √(information / variance). The floors serve a constant response. */
function scoreScale(sample: Sample): number {
  const { responseMean: mean, responseSpread, parameters } = sample;
  const { information, variance } = familyOf(sample);
  const residual = Math.max(responseSpread, 1e-3 * Math.abs(mean), isLeastSquares(sample) ? 1e-100 : 1e-3);
  return residual * (Math.sqrt(information(mean, parameters) / variance(mean, parameters)) || 1);
}

/** Without a ridge no more columns are active than there are rows, but for the few that are about to swap. */
function factorCapacity(rows: number, width: number): number {
  return Math.min(width + 1, Math.max(rows + 64, 256));
}

export class Solver {
  private readonly penalties: ColumnPenalties;
  private readonly active: ActiveSet;
  private readonly working: WorkingSet;
  private readonly screen: Screener;
  private readonly newton: Newton;
  private readonly tolerance: number;

  /** `weights` multiply each column's penalty: 0 leaves it unpenalised, and Infinity bars it. */
  constructor(
    private readonly sample: Sample,
    weights: ArrayLike<number>,
    private readonly mostSteps: number = MOST_STEPS,
  ) {
    const { rows, columns: width } = sample.x;
    const loss = lossOf(sample);
    const penalties = (this.penalties = new ColumnPenalties(loss, weights));
    this.active = new ActiveSet(loss, width, factorCapacity(rows, width), (j) => penalties.ridge(j));
    this.active.add(width, 0, true);
    this.active.values[0] = familyOf(sample).link.finitePredictor(sample.responseMean, 1e-12);
    this.working = new WorkingSet(loss, width);
    this.screen = loss.screener(penalties.factors);
    this.tolerance = TOLERANCE * scoreScale(sample);
    this.newton = new Newton(loss, penalties, this.active, this.working, this.tolerance);
    this.working.include(penalties.freeColumns());
  }

  /** The deviance of the intercept alone. */
  get nullDeviance(): number {
    return 2 * this.sample.observations * this.newton.nullLoss;
  }

  /** What turns a column's coefficient into the size that a penalty sees. */
  spreadOf(column: number): number {
    return this.penalties.spreads[column];
  }

  /** The least level at which no penalised column is in the model; 0 if none would ever enter. */
  entryLevel(): number {
    this.solve(lasso(Infinity));
    const { working, penalties } = this;
    working.include(this.screen(0, NEAR));
    let level = 0;
    for (let a = 0; a < working.size; a++) {
      const j = working.columns[a];
      const score = Math.abs(working.scores[a]);
      if (penalties.factors[j] > 0 && score > this.tolerance) level = Math.max(level, score / penalties.factors[j]);
    }
    return level;
  }

  /** Starts from the last solution. */
  solve(penalty: Penalty): Solution {
    const { working, penalties, active, newton } = this;
    newton.adopt(penalty);
    let converged = newton.descend(this.mostSteps);
    while (converged && penalty.level < Infinity) {
      working.include(this.screen(penalty.level, NEAR));
      if (newton.entrants(this.tolerance).length === 0) break;
      converged = newton.descend(this.mostSteps);
    }
    working.retain((j, score) => active.positions[j] >= 0 || Math.abs(score) >= NEAR * penalties.slope(j, 0));
    return this.solution(converged);
  }

  private solution(converged: boolean): Solution {
    const { active } = this;
    const zeros: number[] = [];
    for (let a = 1; a < active.size; a++) if (active.values[a] === 0) zeros.push(a);
    active.remove(zeros);
    return {
      intercept: active.values[0],
      columns: active.columns.slice(1, active.size),
      values: active.values.slice(1, active.size),
      deviance: 2 * this.sample.observations * this.newton.lossValue,
      converged,
    };
  }
}
