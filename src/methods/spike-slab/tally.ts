import type { BlockMoments } from '../../solvers/model-search/model-state';

const LEAST_COUNT = 3;

/**
 * Averages each block's conditional inclusion probability over its scheduled visits, which do not depend on the state.
 * Every visit makes a guess, and some are followed by the exact value. The mean guess is multiplied by the ratio of
 * exact values to guesses, each weighted by the inverse of its chance of being worked out: a ratio estimator.
 */
export class InclusionTally {
  private readonly visits: Float64Array;
  private readonly guesses: Float64Array;
  private readonly checkedGuesses: Float64Array;
  private readonly exact: Float64Array;
  private readonly squares: Float64Array;
  /** Steps that ended with the block in the model, and all steps. */
  private readonly presence: Float64Array;
  private steps = 0;
  /** The latest moments, which outlast `clear`. */
  private readonly lastSquare: Float64Array;
  readonly unexplainedShare: Float64Array;

  constructor(blocks: number) {
    const zeros = (): Float64Array => new Float64Array(blocks);
    [this.visits, this.guesses, this.checkedGuesses, this.exact, this.squares] = [
      zeros(),
      zeros(),
      zeros(),
      zeros(),
      zeros(),
    ];
    this.presence = zeros();
    this.lastSquare = zeros();
    this.unexplainedShare = zeros().fill(NaN);
  }

  addModel(blocks: readonly number[]): void {
    this.steps++;
    for (const block of blocks) this.presence[block]++;
  }

  addGuess(block: number, guess: number): void {
    this.visits[block]++;
    this.guesses[block] += guess;
  }

  addExact(block: number, probability: number, guess: number, chance: number, moments: BlockMoments): void {
    this.checkedGuesses[block] += guess / chance;
    if (!(probability > 0)) return;
    this.exact[block] += probability / chance;
    this.squares[block] += (probability * moments.meanSquare) / chance;
    this.lastSquare[block] = moments.meanSquare;
    const before = this.unexplainedShare[block];
    this.unexplainedShare[block] = Number.isNaN(before)
      ? moments.unexplainedShare
      : Math.sqrt(before * moments.unexplainedShare);
  }

  /** `earlier` is an estimate from before, which counts as `weight` visits and stands in where there were none. */
  inclusion(block: number, earlier: number, weight = 0): number {
    // A block that swaps brought in may have been in far more often than it was visited, and then counting is surer.
    const rarer = Math.min(this.presence[block], this.steps - this.presence[block]);
    if (rarer > Math.max(this.visits[block], LEAST_COUNT)) return this.presence[block] / this.steps;
    const correction = this.checkedGuesses[block] > 0 ? this.exact[block] / this.checkedGuesses[block] : 1;
    const visits = this.visits[block] + weight;
    return visits > 0 ? Math.min((correction * this.guesses[block] + weight * earlier) / visits, 1) : earlier;
  }

  /** E β² given that the block is in. */
  meanSquare(block: number): number {
    return this.exact[block] > 0 ? this.squares[block] / this.exact[block] : this.lastSquare[block];
  }

  clear(): void {
    for (const sums of [this.visits, this.guesses, this.checkedGuesses, this.exact, this.squares, this.presence])
      sums.fill(0);
    this.steps = 0;
  }
}
