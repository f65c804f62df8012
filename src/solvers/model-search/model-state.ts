import { log } from '../../numerics/elementary';
import type { GramCache } from '../../numerics/gram-cache';
import type { ChainState } from '../chains/chain';

/** Taking a sure move only this often keeps two equally good models from alternating in step with the thinning. */
export const LOG_WILLINGNESS = log(0.9);

/** By-products of weighing a block of one column; NaN for a wider block. */
export interface BlockMoments {
  /** E β², given that the column is in. */
  readonly meanSquare: number;
  /** The share of the column's variance that the model's other columns leave unexplained. */
  readonly unexplainedShare: number;
}

/** A point of the posterior, for one family, that the search can move from model to model. */
export interface ModelState {
  readonly blocks: readonly number[];
  readonly blockStarts: Int32Array;
  /** The columns' products, by which the search finds those that may stand in for each other. */
  readonly products: GramCache;
  /** Of the block last proposed or withdrawn. */
  readonly moments: BlockMoments;
  has(block: number): boolean;
  /** The log factor by which adding the block would raise the posterior, the model prior apart. */
  propose(block: number): number;
  /** A cheap approximation to `propose` for a block of one column, which takes its unexplained share on trust. */
  guess(block: number, unexplainedShare: number): number;
  /** Column j's product with the residual, over what its standard deviation would be were the column noise. */
  zScore(j: number): number;
  /** About the log-likelihood that columns would gain, given their score statistic. */
  gainOf(statistic: number): number;
  /** Adds the block last proposed. */
  accept(): void;
  /** Takes a block out, and returns the log factor that it had added. */
  withdraw(block: number): number;
  /** Undoes the last `withdraw`. */
  restore(): void;
  /** Undoes an earlier `withdraw`, once the later ones are undone. */
  reinstate(block: number): void;
  /** Moves the slab's variance along its grid, and returns the log ratio of the posteriors. Null, and no move, past an end. */
  shiftScale(steps: number): number | null;
  /** Draws the coefficients and the slab's scale within the model. */
  refresh(): void;
  /** Goes near the model's mode. This is no valid move, and serves only to start the chain. */
  settle?(): void;
  /** Tunes `refresh` and the proposals. It is called only in the warm-up. */
  adapt?(): void;
  snapshot(): ChainState;
}
