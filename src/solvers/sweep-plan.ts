import type { SamplingPlan } from './chains/sample';

/** A run that has not converged stops after about this many multiplications, but within these numbers of draws. */
const MOST_WORK = 1e11;
const DRAWS = { least: 400, most: 400_000 };
const WARM_UP = { least: 50, most: 400 };

function within(value: number, { least, most }: { least: number; most: number }): number {
  return Math.round(Math.min(Math.max(value, least), most));
}

export function affordableDraws(stepCost: number): number {
  return within(MOST_WORK / stepCost, DRAWS);
}

/** The plan for a chain whose every draw is a sweep over all `width` coefficients. */
export function planSweeps(
  width: number,
  stepCost: number,
  monitors: string[],
  draws: number | undefined,
): SamplingPlan {
  const mostDraws = affordableDraws(stepCost);
  const warmUp = within(Math.max(mostDraws, draws ?? 0) / 24, WARM_UP);
  return { width, monitors, warmUp, draws, mostDraws, stepCost };
}
