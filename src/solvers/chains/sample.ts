import { range } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import type { Context, Group } from '../../numerics/tasks';
import type { Posterior } from '../posterior';
import type { ChainDraws, Order, Sampler, Totals } from './chain';
import { diagnose, ESS_TARGET, traces, type Diagnosis } from './diagnose';

export const CHAINS = 4;

/** The warm-up's windows, as shares of it. Each ends with the chain's `adapt`. */
const WINDOWS = [1 / 8, 1 / 8, 1 / 4, 1 / 2];
/** Steps of each chain before the first look: more where they are cheap, for the sake of the intervals. */
const FIRST_ROUND = { least: 250, most: 1000, cost: 1e8 };
const FAR_APART = 1.5;
// Stored draws are thinned to stay within these, but never below the least.
const MOST_STORED_VALUES = 8e6;
const MOST_STORED_DRAWS = 24_000;
const LEAST_STORED_DRAWS = 2_000;

export interface SamplingPlan {
  /** The number of coefficients. */
  width: number;
  /** Labels for `ChainState.monitored`. */
  monitors: string[];
  /** Steps of each chain that are thrown away. */
  warmUp: number;
  /** The total to keep. Without it the chains run until they converge, or until `mostDraws`. */
  draws?: number;
  /** A function where the cost of a step depends on how many coefficients a typical draw has. */
  mostDraws: number | ((size: number) => number);
  /** Roughly the multiplications in one step. */
  stepCost: number;
}

/** The draws so far of all chains, thinned more as they grow. */
class History {
  readonly chains: ChainDraws[] = range(CHAINS).map(() => ({ draws: [], monitored: [] }));
  steps = 0;
  private thinning = 1;
  valuesPerDraw = 0;

  constructor(private readonly group: Group<Order, ChainDraws | Totals | null>) {}

  advance(steps: number, total: number): void {
    const room = Math.max(LEAST_STORED_DRAWS, Math.min(MOST_STORED_DRAWS, MOST_STORED_VALUES / this.valuesPerDraw));
    while ((CHAINS * total) / this.thinning > room) this.halve();
    const batches = this.group.ask({ steps, thinning: this.thinning }) as ChainDraws[];
    batches.forEach(({ draws, monitored }, c) => {
      this.chains[c].draws.push(...draws);
      this.chains[c].monitored.push(...monitored);
    });
    this.steps += steps;
    const { draws } = this.chains[0];
    this.valuesPerDraw = draws.reduce((count, draw) => count + draw.values.length, 0) / draws.length;
  }

  /** Counts all steps so far as warm-up. */
  discard(): void {
    this.group.ask({ warmUp: 0 });
    for (const chain of this.chains) chain.draws.length = chain.monitored.length = 0;
    this.steps = 0;
    this.thinning = 1;
  }

  private halve(): void {
    this.thinning *= 2;
    for (const chain of this.chains) {
      chain.draws = chain.draws.filter((_, d) => d % 2 === 0);
      chain.monitored = chain.monitored.filter((_, d) => d % 2 === 0);
    }
  }
}

function firstTotal({ stepCost }: SamplingPlan): number {
  return Math.round(Math.min(Math.max(FIRST_ROUND.cost / stepCost, FIRST_ROUND.least), FIRST_ROUND.most));
}

/** The steps per chain at which to look again: where the effective size should suffice, within reason. */
function nextTotal(steps: number, { convergence }: Diagnosis): number {
  const shortfall = (1.2 * ESS_TARGET) / (convergence.leastEss ?? 1);
  return Math.ceil(steps * Math.min(Math.max(shortfall, 1.4), 3));
}

function runToConvergence(history: History, plan: SamplingPlan, { progress }: Context): Diagnosis {
  const { draws, mostDraws } = plan;
  const cap = (): number =>
    Math.ceil((draws ?? (typeof mostDraws === 'number' ? mostDraws : mostDraws(history.valuesPerDraw))) / CHAINS);
  let last = cap();
  // Rounds are cut into slices of a fraction of a second, for the sake of the progress report.
  const slice = Math.max(8, Math.ceil(2e8 / plan.stepCost));
  let total = plan.draws ? last : Math.min(firstTotal(plan), last);
  let reached = 0;
  let discarded = 0;
  for (;;) {
    while (history.steps < total) {
      history.advance(Math.min(history.steps === 0 ? 64 : Infinity, slice, total - history.steps), total);
      progress('Sampling', plan.draws ? history.steps / last : Math.max(reached, history.steps / last));
    }
    const diagnosis = diagnose(history.chains, plan.width);
    last = cap();
    if (diagnosis.convergence.converged || total >= last) return diagnosis;
    reached = Math.max(reached, Math.min(0.9, (diagnosis.convergence.leastEss ?? 0) / ESS_TARGET));
    // Chains that are far apart were not yet warm, and draws from that time would spoil the averages for long after.
    if ((diagnosis.convergence.worstRhat ?? Infinity) > FAR_APART && (discarded += total) <= last / 2)
      history.discard();
    total = Math.min(nextTotal(total, diagnosis), last);
  }
}

function average(parts: Float64Array[], divisor: number): Float64Array {
  const total = new Float64Array(parts[0].length);
  for (const part of parts) for (let j = 0; j < total.length; j++) total[j] += part[j];
  return total.map((value) => value / divisor);
}

function moments(
  totals: Totals[],
  count: number,
  ess: Float64Array,
): Pick<Posterior, 'inclusion' | 'intercept' | 'mean' | 'sd'> {
  const over = (pick: (chain: Totals) => Float64Array): Float64Array => average(totals.map(pick), count);
  const [mean, first, second] = [over((t) => t.means), over((t) => t.values), over((t) => t.squares)];
  const averages = totals.flatMap((chain) => chain.averages ?? []);
  const squares = averages.flatMap((chain) => chain.meanSquare ?? []);
  const meanSquare = squares.length > 0 ? average(squares, CHAINS) : null;
  const variance = (j: number): number =>
    meanSquare && Number.isNaN(ess[j]) && !Number.isNaN(meanSquare[j])
      ? Math.max(meanSquare[j], 2 * squared(mean[j])) - squared(mean[j])
      : second[j] - squared(first[j]);
  return {
    inclusion:
      averages.length > 0
        ? average(
            averages.map((chain) => chain.inclusion),
            CHAINS,
          )
        : null,
    intercept: totals.reduce((total, chain) => total + chain.intercept, 0) / count,
    mean,
    sd: mean.map((_, j) => Math.sqrt(Math.max(variance(j), 0))),
  };
}

/** Runs several chains, in parallel where that pays, and pools them. `convergence` says whether to trust the result. */
export function sample<Input>(sampler: Sampler<Input>, input: Input, plan: SamplingPlan, context: Context): Posterior {
  const starts = range(CHAINS).map((index) => ({ input, width: plan.width, seed: context.seed, index }));
  const cost = plan.stepCost * (CHAINS * plan.warmUp + (plan.draws ?? CHAINS * firstTotal(plan)));
  const group = context.workers.open(sampler, starts, { cost });
  try {
    let warmed = 0;
    for (const share of WINDOWS) {
      context.progress('Warming up', warmed);
      group.ask({ warmUp: Math.ceil(share * plan.warmUp) });
      warmed += share;
    }
    const history = new History(group);
    const { convergence, ess } = runToConvergence(history, plan, context);
    const count = CHAINS * history.steps;
    const summary = moments(group.ask('totals') as Totals[], count, ess);
    return {
      ...summary,
      kind: summary.inclusion ? 'model-averaged' : 'posterior',
      ess,
      draws: history.chains.flatMap((chain) => chain.draws),
      convergence: { ...convergence, draws: count },
      traces: traces(history.chains, plan.monitors),
    };
  } finally {
    group.close();
  }
}
