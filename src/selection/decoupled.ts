// Bayesian decoupling: a weighted lasso on the posterior mean's fitted values, equation (5) of
// "A Bayesian decision-theoretic approach to sparse estimation".
import { blockOfColumns, columnsOfBlocks, type Design } from '../data/design';
import type { Workers } from '../numerics/tasks';
import type { Estimate, Path } from '../solvers/estimate';
import { ChangeOfBasis } from '../solvers/factors/change-of-basis';
import { easedLasso } from '../solvers/penalised/penalties';
import { sampleOf } from '../solvers/penalised/sample';
import { Solver } from '../solvers/penalised/solver';
import type { Posterior } from '../solvers/posterior';
import { benchmarkChoice, sizeToShow, type Benchmark, type JudgedPoint } from './benchmark';
import { factorEffects } from './factor-effects';
import { penaltyWeights, type DecouplingRule } from './penalty-weights';

/** Below this penalty a column of weight 1 would enter on rounding error. */
const LEAST_LEVEL = 1e-8;
// Ratios of penalties: the first and the longest step, how closely a knot is found, and how closely two are told apart.
const FIRST_STEP = 1.02;
const LONGEST_STEP = 2;
const KNOT_PRECISION = 1.005;
const TIE_PRECISION = 1 + 1e-6;

interface Stop {
  level: number;
  estimate: Estimate;
  /** The factors that have entered. */
  factors: number[];
}

const sizeOf = ({ estimate }: Stop): number => estimate.columns.length;

/** Follows the lasso from knot to knot. A grid would pass over sizes, since the weights span orders of magnitude. */
class KnotFollower {
  private readonly blockOf: Int32Array;

  constructor(
    private readonly solver: Solver,
    private readonly blockStarts: Int32Array,
  ) {
    this.blockOf = blockOfColumns(blockStarts);
  }

  /** For each stretch of one size, its least penalised estimate. */
  *stretches(): Generator<Stop> {
    let next: Stop | null = this.solve(Math.max(this.solver.entryLevel() * TIE_PRECISION, LEAST_LEVEL), []);
    while (next) {
      const [last, beyond]: [Stop, Stop | null] = this.endOfStretch(next);
      yield last;
      next = beyond;
    }
  }

  private endOfStretch(start: Stop): [Stop, Stop | null] {
    let last = start;
    for (let step = FIRST_STEP; last.level > LEAST_LEVEL; step = Math.min(step * step, LONGEST_STEP)) {
      const trial = this.solve(last.level / step, last.factors);
      if (sizeOf(trial) !== sizeOf(last)) return this.bisect(last, trial);
      last = trial;
    }
    return [last, null];
  }

  private bisect(before: Stop, after: Stop): [Stop, Stop] {
    const precision = Math.abs(sizeOf(after) - sizeOf(before)) > 1 ? TIE_PRECISION : KNOT_PRECISION;
    if (before.level / after.level < precision) return [before, after];
    const middle = this.solve(Math.sqrt(before.level * after.level), before.factors);
    return sizeOf(middle) === sizeOf(before) ? this.bisect(middle, after) : this.bisect(before, middle);
  }

  /** Once the column that stands for a factor enters, all its columns do, free of penalty. */
  private solve(level: number, factors: number[]): Stop {
    const { blockStarts, blockOf } = this;
    const free = new Map(columnsOfBlocks(blockStarts, factors).map((j) => [j, 0]));
    const { intercept, columns, values } = this.solver.solve(easedLasso(level, 0, free));
    const blocks = [...new Set(columns.filter((j) => !free.has(j)).map((j) => blockOf[j]))];
    const entered = blocks.filter((block) => blockStarts[block + 1] - blockStarts[block] > 1);
    if (entered.length > 0) return this.solve(level, [...factors, ...entered]);
    return { level, estimate: { intercept, columns, values }, factors };
  }
}

/** `target` is the design with the posterior mean's fitted values as its response. */
export function decoupledPath(
  rule: DecouplingRule,
  target: Design,
  posterior: Posterior,
  benchmark: Benchmark,
  workers: Workers,
): Path {
  const { bases, loadings } = factorEffects(target, posterior.mean);
  const change = new ChangeOfBasis(target, bases);
  const weights = penaltyWeights(rule, target, posterior, loadings);
  const follower = new KnotFollower(new Solver(sampleOf(change.design, workers), weights), target.blockStarts);
  let largest = target.x.rows - 1;
  const points: JudgedPoint[] = [];
  for (const stop of follower.stretches()) {
    const point = benchmark.judge(change.restoreEstimate(stop.estimate), stop.level);
    points.push(point);
    if (point.adequate) largest = Math.min(largest, sizeToShow(sizeOf(stop)));
    if (sizeOf(stop) >= largest) break;
  }
  return {
    parameter: { label: 'Penalty', log: true },
    criterion: benchmark.criterion,
    points,
    chosen: benchmarkChoice(points),
    benchmark: benchmark.level,
  };
}
