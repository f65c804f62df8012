import type { ParameterValues } from '../../families/family';
import { Random } from '../../numerics/random';
import { defineActor, type Actor } from '../../numerics/tasks';
import type { Draw } from '../posterior';

/** Where a chain stands. The arrays are the chain's own, and are read before its next step. */
export interface ChainState {
  /** How many entries of `columns` and `values` count. */
  size: number;
  /** Null when every column has a value, in order. */
  columns: Int32Array | null;
  values: Float64Array;
  /** Conditional means of `values`, if at hand: their average has less Monte Carlo error. */
  means?: Float64Array;
  intercept: number;
  sigma: number;
  parameters?: ParameterValues;
  /** Other quantities whose convergence matters, in the order of the sampler's `monitors`. */
  monitored: number[];
}

/** Averages of conditional expectations since the last `adapt`. */
export interface ChainAverages {
  /** Per block. */
  inclusion: Float64Array;
  /** Per column, E β²: it gives a standard deviation to a coefficient that is almost never drawn. */
  meanSquare?: Float64Array;
}

export interface Chain {
  /** Moves on by one draw. */
  step(): void;
  snapshot(): ChainState;
  /** Called several times in the warm-up, last at its end. A chain may tune itself here, and restarts its averages. */
  adapt?(): void;
  averages?(): ChainAverages;
}

export interface ChainDraws {
  draws: Draw[];
  monitored: number[][];
}

export interface Totals {
  intercept: number;
  means: Float64Array;
  values: Float64Array;
  squares: Float64Array;
  averages: ChainAverages | null;
}

export type Order = { warmUp: number } | { steps: number; thinning: number } | 'totals';

export interface ChainStart<Input> {
  input: Input;
  width: number;
  seed: number;
  index: number;
}

export type Sampler<Input> = Actor<ChainStart<Input>, Order, ChainDraws | Totals | null>;

/** Runs one chain on behalf of `sample`. Every draw counts in the totals, though thinning may store only some. */
class Recorder {
  private readonly totals: Totals;
  private readonly everyColumn: Int32Array;
  private steps = 0;

  constructor(
    private readonly chain: Chain,
    width: number,
  ) {
    const zeros = (): Float64Array => new Float64Array(width);
    this.totals = { intercept: 0, means: zeros(), values: zeros(), squares: zeros(), averages: null };
    this.everyColumn = new Int32Array(width).map((_, j) => j);
  }

  /** Also forgets any draws so far. */
  warmUp(steps: number): null {
    for (let i = 0; i < steps; i++) this.chain.step();
    this.chain.adapt?.();
    const { totals } = this;
    for (const sums of [totals.means, totals.values, totals.squares]) sums.fill(0);
    totals.intercept = this.steps = 0;
    return null;
  }

  advance(steps: number, thinning: number): ChainDraws {
    const batch: ChainDraws = { draws: [], monitored: [] };
    const store = new DrawStore();
    for (let i = 0; i < steps; i++) {
      this.chain.step();
      const state = this.chain.snapshot();
      this.add(state);
      if (this.steps++ % thinning !== 0) continue;
      batch.draws.push(store.copy(state, this.everyColumn));
      batch.monitored.push(state.monitored);
    }
    return batch;
  }

  finish(): Totals {
    return { ...this.totals, averages: this.chain.averages?.() ?? null };
  }

  private add({ size, columns, values, means = values, intercept }: ChainState): void {
    const { totals } = this;
    const places = columns ?? this.everyColumn;
    totals.intercept += intercept;
    for (let a = 0; a < size; a++) {
      totals.means[places[a]] += means[a];
      totals.values[places[a]] += values[a];
      totals.squares[places[a]] += values[a] * values[a];
    }
  }
}

/** Packs draws into a few large buffers, which cross between threads much faster than many small ones. */
class DrawStore {
  private values = new Float32Array(0);
  private columns = new Int32Array(0);
  private used = 0;

  copy(state: ChainState, everyColumn: Int32Array): Draw {
    const { size, intercept, sigma, parameters } = state;
    if (this.used + size > this.values.length) {
      this.values = new Float32Array(Math.max(size, 4096));
      if (state.columns) this.columns = new Int32Array(this.values.length);
      this.used = 0;
    }
    const values = this.values.subarray(this.used, this.used + size);
    const columns = state.columns ? this.columns.subarray(this.used, this.used + size) : everyColumn;
    for (let a = 0; a < size; a++) values[a] = state.values[a];
    if (state.columns) for (let a = 0; a < size; a++) columns[a] = state.columns[a];
    this.used += size;
    const draw = { intercept, sigma, columns, values };
    return parameters?.length ? { ...draw, parameters: [...parameters] } : draw;
  }
}

/** Names a kind of chain, so that any thread can start one. Call at the top level of a module. */
export function defineSampler<Input>(
  name: string,
  start: (input: Input, random: Random, index: number) => Chain,
): Sampler<Input> {
  return defineActor(name, ({ input, width, seed, index }: ChainStart<Input>) => {
    const recorder = new Recorder(start(input, new Random(seed, name, index), index), width);
    return (order: Order) => {
      if (order === 'totals') return recorder.finish();
      return 'warmUp' in order ? recorder.warmUp(order.warmUp) : recorder.advance(order.steps, order.thinning);
    };
  });
}
