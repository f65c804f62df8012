// A signal can be clear and yet spread over so many columns that none is probable, as along a spectrum. The probable
// columns alone may then predict nothing: there may be none, or only one half of a contrast. Or they may predict well,
// and still lack one clear effect, such as that of a level which several factors share.
import { candidateCount, columnsOfBlocks, type Design } from '../data/design';
import { familyOf } from '../families/list';
import { selectColumns, vectorOf, type Vector } from '../numerics/arrays';
import { log, squared } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import { average } from '../numerics/quantiles';
import { addScaled, weightedDot } from '../numerics/vectors';
import { Scorer } from '../solvers/collapsed/scorer';
import { sufficientStatistics } from '../solvers/collapsed/statistics';
import { linearPredictor, type Estimate } from '../solvers/estimate';
import { CovariateProjection } from '../solvers/linear-model';
import { isLeastSquares } from '../solvers/penalised/sample';
import type { Posterior } from '../solvers/posterior';
import { Benchmark, LEAST_DRAWS } from './benchmark';
import { posteriorMean, rowInformation } from './fitted';

/** A model is poor if it loses this share of the signal, or adds this share to the noise's variance. */
const LARGE_LOSS = 0.5;
const MOST_CANDIDATES = 300;
const MOST_TRIED_ALONE = 30;

export interface Projection {
  design: Design;
  posterior: Posterior;
  /** The blocks that are open to selection, the most probable first. */
  ranked: number[];
  inclusion: Float64Array;
  onto(blocks: number[]): Estimate;
}

/** The mean square by which a model's projection misses the posterior mean's linear predictor, under row `weights`. */
function lossUnder(weights: Vector | null, { design, posterior, onto }: Projection): (model: number[]) => number {
  const target = linearPredictor(design.x, posteriorMean(posterior));
  return (model) =>
    scoped(() => {
      const error = linearPredictor(design.x, onto(model));
      addScaled(error, -1, target);
      return weightedDot(error, error, weights) / design.observations;
    });
}

const noiseVariance = ({ draws }: Posterior): number => average(draws.map(({ sigma }) => squared(sigma)));

function isPoor(projection: Projection, model: number[]): boolean {
  const { design, posterior } = projection;
  const lossOf = lossUnder(design.weights, projection);
  const noise = familyOf(design).isMeasured ? noiseVariance(posterior) : Infinity;
  return lossOf(model) > LARGE_LOSS * Math.min(lossOf([]), noise);
}

/** Each row's information about its linear predictor, where the noise has variance 1. */
function information({ design, posterior }: Projection): Vector | null {
  const { weights } = design;
  if (isLeastSquares(design)) return weights;
  return vectorOf(rowInformation(design, posteriorMean(posterior)).map((ofCase, i) => (weights?.[i] ?? 1) * ofCase));
}

/**
 * Adds each block that restores enough of the posterior mean to pass the extended BIC. A block that is merely in doubt
 * cannot: the mean holds only part of its effect, and its bar is raised by its own probability.
 */
function withSharedEffects(projection: Projection, model: number[]): number[] {
  const { design, posterior, ranked, inclusion } = projection;
  const { observations, blockStarts } = design;
  const lossOf = lossUnder(information(projection), projection);
  const noise = familyOf(design).isMeasured ? noiseVariance(posterior) : null;
  const searchCost = 2 * log(candidateCount(design));
  const bar = (block: number): number =>
    ((blockStarts[block + 1] - blockStarts[block]) * log(observations) + searchCost) * (1 + 2 * inclusion[block]);
  for (let chosen = model; ;) {
    const loss = lossOf(chosen);
    const perLoss = observations / (noise === null ? 1 : noise + loss);
    const tried = ranked
      .slice(0, chosen.length + MOST_TRIED_ALONE)
      .filter((block) => !chosen.includes(block) && inclusion[block] > 0 && perLoss * loss > bar(block));
    // The most probable that passes, since those that share an effect restore about as much of it.
    const next = tried.find((block) => perLoss * (loss - lossOf([...chosen, block])) > bar(block));
    if (next === undefined) return chosen;
    chosen = [...chosen, next];
  }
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
  const { model } = new CovariateProjection({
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
 * Blocks join by forward selection until the model meets the benchmark, each judged by what it adds to the fit and by
 * its own probability.
 */
function untilAdequate(projection: Projection, model: number[]): number[] {
  const { design, posterior, ranked, inclusion, onto } = projection;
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
}

/** The model, followed by any blocks that must stand in for a clear signal that it lacks. */
export function completed(projection: Projection, model: number[]): number[] {
  return scoped(() =>
    withSharedEffects(projection, isPoor(projection, model) ? untilAdequate(projection, model) : model),
  );
}
