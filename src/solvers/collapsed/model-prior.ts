import { log } from '../../numerics/elementary';

/**
 * A prior on models that depends on their size alone, as log odds: entry k compares a model of k + 1 blocks with one
 * of k that it contains.
 */
export type ModelPrior = Float64Array;

/** Each block is in with a probability that is itself beta(a, b). */
export function betaBinomialPrior(blocks: number, a: number, b: number): ModelPrior {
  return new Float64Array(blocks).map((_, k) => log((a + k) / (b + blocks - k - 1)));
}

/** Each block is in with the given odds, independently. Odds of 1 make all models equally likely. */
export function independentPrior(blocks: number, odds = 1): ModelPrior {
  return new Float64Array(blocks).fill(log(odds));
}

export interface BetaShapes {
  priorA: number;
  priorB: number;
}

/**
 * Shapes under which the odds of a further block, (a + k) / (b + blocks - k - 1), are about `factor` times as large.
 * Scaling a or b alone would not do, because k and the number of blocks swamp them.
 */
export function scaleOdds({ priorA, priorB }: BetaShapes, blocks: number, factor: number): BetaShapes {
  if (factor < 1) return { priorA, priorB: (priorB + blocks) / factor - blocks };
  const typicalSize = Math.min(Math.sqrt(blocks), 10);
  return { priorA: (priorA + typicalSize) * factor - typicalSize, priorB };
}
