import { correlatedPairs, type CorrelatedPair } from '../../../data/correlation/pairs';
import { keptColumns, type Design } from '../../../data/design';
import { familyOf } from '../../../families/list';
import { gramCache } from '../../../numerics/gram-cache';
import type { Context } from '../../../numerics/tasks';
import { defineSampler } from '../../../solvers/chains/chain';
import { sample } from '../../../solvers/chains/sample';
import type { ModelPrior } from '../../../solvers/collapsed/model-prior';
import type { Slab } from '../../../solvers/collapsed/slab';
import { MOST_COLUMNS } from '../../../solvers/collapsed/statistics';
import type { Contrast } from '../../../solvers/model-search/contrasts';
import type { Posterior } from '../../../solvers/posterior';
import { Search } from '../search';
import { adjustedContrasts } from './adjusted-contrasts';
import { GENERALISED_MONITORS, GeneralisedState, type GeneralisedModel } from './state';

interface Problem extends GeneralisedModel {
  prior: ModelPrior;
  pairs: CorrelatedPair[];
  contrasts: Contrast[];
  spareVisits: number;
}

const generalisedSampler = defineSampler('spike-slab generalised', (problem: Problem, random) => {
  const { prior, pairs, spareVisits, contrasts } = problem;
  return new Search(new GeneralisedState(problem, random), prior, pairs, random, spareVisits, contrasts);
});

/** The posterior for a family whose coefficients do not integrate out. */
export function generalisedPosterior(
  design: Design,
  slab: Slab,
  prior: ModelPrior,
  draws: number | undefined,
  context: Context,
): Posterior {
  const { x, kept, observations } = design;
  const covariates = keptColumns(design).length;
  const room = Math.min(x.columns - covariates, MOST_COLUMNS, Math.max(1, Math.floor(observations) - 2 - covariates));
  // The search counts the adjustment covariates among its blocks, though they never move.
  const padded = new Float64Array(kept.length).fill(-Infinity);
  padded.set(prior);
  const spareVisits = Math.min(Math.max(100_000 / x.rows, 8), 100);
  const products = gramCache(x, design.gram, context.workers);
  const pairs = correlatedPairs(products, design.blockStarts, context);
  const contrasts = adjustedContrasts(design, context);
  const capacity = 1 + covariates + room;
  const problem = { design, slab, products, pairs, contrasts, capacity, prior: padded, spareVisits };

  const stepCost = (8000 + 100 * x.rows) * (Math.min(x.columns, 20 + spareVisits) + x.columns / 64);
  const mostDraws = Math.round(Math.min(Math.max(2e11 / stepCost, 4000), 100_000));
  const monitors = [...GENERALISED_MONITORS, ...familyOf(design).parameters.map(({ traceLabel }) => traceLabel)];
  const plan = { width: x.columns, monitors, warmUp: 120, draws, mostDraws, stepCost };
  const posterior = sample(generalisedSampler, problem, plan, context);
  return {
    ...posterior,
    inclusion: posterior.inclusion?.map((probability, block) => kept[block] || probability) ?? null,
  };
}
