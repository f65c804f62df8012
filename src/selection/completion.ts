// A signal can be clear and yet spread over so many columns that none is probable, as along a spectrum. The probable
// columns alone may then predict nothing: there may be none, or only one half of a contrast.
import { columnsOfBlocks, isContinuous, type Design } from '../data/design';
import { selectColumns } from '../numerics/arrays';
import { log, squared } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import { average } from '../numerics/quantiles';
import { addScaled, weightedDot } from '../numerics/vectors';
import { Scorer } from '../solvers/collapsed/scorer';
import { sufficientStatistics } from '../solvers/collapsed/statistics';
import type { Estimate } from '../solvers/estimate';
import { Reduction } from '../solvers/linear-model';
import type { Posterior } from '../solvers/posterior';
import { Benchmark, LEAST_DRAWS } from './benchmark';
import { linearPredictor, posteriorMean } from './fitted';

/** A model is poor if it loses this share of the signal, or adds this share to the noise's variance. */
const LARGE_LOSS = 0.5;
const MOST_CANDIDATES = 300;

export interface Projection {
  design: Design;
  posterior: Posterior;
  /** The blocks that are open to selection, the most probable first. */
  ranked: number[];
  inclusion: Float64Array;
  onto(blocks: number[]): Estimate;
}

function isPoor({ design, posterior, onto }: Projection, model: number[]): boolean {
  const target = linearPredictor(design.x, posteriorMean(posterior));
  const lossOf = (blocks: number[]): number => {
    const error = linearPredictor(design.x, onto(blocks));
    addScaled(error, -1, target);
    return weightedDot(error, error, design.weights) / design.observations;
  };
  const noise = isContinuous(design.family) ? average(posterior.draws.map(({ sigma }) => squared(sigma))) : Infinity;
  return lossOf(model) > LARGE_LOSS * Math.min(lossOf([]), noise);
}

/** Scores models of the listed blocks by how closely they can follow the posterior mean's linear predictor. */
function scorerOf({ design, posterior }: Projection, candidates: number[]): Scorer {
  const blocks = [...candidates, ...design.kept.keys()].filter(
    (block, b) => b < candidates.length || design.kept[block],
  );
  const blockStarts = new Int32Array(blocks.length + 1);
  blocks.forEach(
    (block, b) => (blockStarts[b + 1] = blockStarts[b] + columnsOfBlocks(design.blockStarts, [block]).length),
  );
  const { model } = new Reduction({
    ...design,
    x: selectColumns(design.x, columnsOfBlocks(design.blockStarts, blocks)),
    y: linearPredictor(design.x, { ...posteriorMean(posterior), intercept: 0 }),
    blockStarts,
    kept: Uint8Array.from(blocks, (block) => design.kept[block]),
    gram: null,
  });
  return new Scorer(sufficientStatistics(model), 'zellner', squared(design.observations));
}

/**
 * The model as it is, unless it is poor and fails the benchmark. Then blocks join by forward selection until it meets
 * the benchmark, each judged by what it adds to the fit and by its own probability.
 */
export function completed(projection: Projection, model: number[]): number[] {
  const { design, posterior, ranked, inclusion, onto } = projection;
  return scoped(() => {
    if (!isPoor(projection, model)) return model;
    const benchmark = new Benchmark(design, posterior, LEAST_DRAWS);
    const isAdequate = (blocks: number[]): boolean => benchmark.judge(onto(blocks), 0).adequate;
    if (isAdequate(model)) return model;

    const candidates = [...new Set([...model, ...ranked.slice(0, MOST_CANDIDATES)])];
    const scorer = scorerOf(projection, candidates);
    scorer.reset(model.keys());
    const chosen = [...model];
    do {
      const merits = candidates.map((block, c) =>
        scorer.has(c) ? -Infinity : scorer.propose(c) + log(inclusion[block]),
      );
      const best = merits.indexOf(Math.max(...merits));
      if (merits[best] === -Infinity) break;
      scorer.add(best);
      chosen.push(candidates[best]);
    } while (!isAdequate(chosen));
    // A later addition can make an earlier one needless.
    return chosen.slice(model.length).reduce((blocks, block) => {
      const without = blocks.filter((other) => other !== block);
      return isAdequate(without) ? without : blocks;
    }, chosen);
  });
}
