import type { ChainAverages } from './chain';

/** Sums of conditional expectations, for a chain that visits every block once in a sweep. */
export class SweepTotals {
  sweeps = 0;
  readonly inclusion: Float64Array;
  readonly meanSquare: Float64Array;

  constructor(blocks: number, columns: number) {
    this.inclusion = new Float64Array(blocks);
    this.meanSquare = new Float64Array(columns);
  }

  clear(): void {
    this.sweeps = 0;
    this.inclusion.fill(0);
    this.meanSquare.fill(0);
  }

  averages(): ChainAverages {
    const average = (totals: Float64Array): Float64Array => totals.map((total) => total / this.sweeps);
    return { inclusion: average(this.inclusion), meanSquare: average(this.meanSquare) };
  }
}
