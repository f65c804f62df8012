import type { BatchRequest } from '../../model/stored/batch';

/** Part `index`, counted from 1, of `count`. */
export interface Shard {
  index: number;
  count: number;
}

export interface BatchFiles {
  path: string;
  /** A second file, joined to the first on the request's key. */
  predictorsPath?: string;
}

export interface BatchJob extends BatchFiles {
  request: BatchRequest;
  folder: string;
  /** The whole batch if absent. */
  shard?: Shard;
}

/** Responses are dealt out in turn, so that a stretch of slow ones does not fall to one shard. */
export function shardOf(position: number, count: number): number {
  return (position % count) + 1;
}
