// Algorithm 1's birth, death and update moves. A Laplace coefficient is written as a normal one of random variance, so
// that it can be drawn around its conditional least-squares value, and no step size needs tuning.
import { columnsOfBlocks } from '../../data/design';
import { exp, log, squared } from '../../numerics/elementary';
import { logistic } from '../../numerics/likelihood';
import type { Random } from '../../numerics/random';
import { defineSampler, type Chain, type ChainAverages, type ChainState } from '../../solvers/chains/chain';
import { SweepTotals } from '../../solvers/chains/sweep-totals';
import type { ModelPrior } from '../../solvers/collapsed/model-prior';
import { startOfChain, type ContrastStart } from '../../solvers/model-search/contrast-start';
import type { Contrast } from '../../solvers/model-search/contrasts';
import { CoefficientSampler, logBayesFactor } from '../../solvers/scale-mixture/coefficients';
import type { Regression } from '../../solvers/scale-mixture/regression';
import type { JumpPrior } from './prior';

export const MONITORS = ['log σ', 'log τ', 'Model size'];

interface Input {
  regression: Regression;
  prior: JumpPrior;
  modelPrior: ModelPrior;
  warmUp: number;
}

class JumpChain implements Chain {
  private readonly coefficients: CoefficientSampler;
  private readonly blocks: number;
  /** k */
  private size = 0;
  /** τ */
  private scale: number;
  private readonly totals: SweepTotals;

  constructor(
    private readonly input: Input,
    private readonly random: Random,
    start: ContrastStart | null,
  ) {
    const { regression, warmUp } = input;
    this.coefficients = new CoefficientSampler(regression, random, warmUp);
    this.blocks = regression.blockStarts.length - 1;
    this.scale = 0.3 * exp(random.normal() / 2);
    this.totals = new SweepTotals(this.blocks, regression.x.columns);
    if (!start) return;
    this.coefficients.startFrom(start);
    this.size = start.blocks.length;
    this.updateScales();
  }

  step(): void {
    const { blockStarts, start } = this.input.regression;
    this.coefficients.swapNearCopies();
    this.coefficients.sweep(this.meanVariance(), () => {
      for (let block = 0; block < this.blocks; block++) {
        if (blockStarts[block + 1] === blockStarts[block] + 1) this.moveColumn(block, blockStarts[block]);
        else this.moveFactor(block, blockStarts[block], blockStarts[block + 1]);
      }
      for (const contrast of start?.contrasts ?? []) this.moveContrast(contrast);
    });
    this.updateScales();
    this.totals.sweeps++;
  }

  snapshot(): ChainState {
    const { values, means, sigma } = this.coefficients;
    const columns = Int32Array.from(this.includedColumns());
    return {
      size: columns.length,
      columns,
      values: Float64Array.from(columns, (j) => values[j]),
      means: Float64Array.from(columns, (j) => means[j]),
      intercept: 0,
      sigma,
      monitored: [log(sigma), log(this.scale), this.size],
    };
  }

  adapt(): void {
    this.totals.clear();
  }

  averages(): ChainAverages {
    return this.totals.averages();
  }

  /** The prior mean of an included coefficient's variance, in units of σ². */
  private meanVariance(): number {
    return 2 * squared(this.scale / this.coefficients.sigma);
  }

  /** An included column's variance, or one from the prior for a birth. */
  private varianceOf(j: number): number {
    return this.coefficients.variances[j] || this.meanVariance() * this.random.exponential();
  }

  /** A birth or death, (10) or (11). Barker's rule accepts it, so that its chance is a conditional probability. */
  private jump(block: number, included: boolean, logLikelihoodRatio: number): { stays: boolean; probability: number } {
    const others = this.size - Number(included);
    const logOdds = this.input.modelPrior[others] + logLikelihoodRatio;
    const probability = logistic(logOdds);
    this.totals.inclusion[block] += probability;
    const stays = this.random.uniform() < probability;
    this.size = others + Number(stays);
    return { stays, probability };
  }

  private moveColumn(block: number, j: number): void {
    const { coefficients } = this;
    const { sigma } = coefficients;
    const variance = this.varianceOf(j);
    const evidence = coefficients.examine(j);
    const { stays, probability } = this.jump(
      block,
      coefficients.variances[j] > 0,
      logBayesFactor(evidence, variance, sigma),
    );
    const spread = variance / (1 + evidence.precision * variance);
    this.totals.meanSquare[j] += probability * spread * (sigma * sigma + spread * squared(evidence.score));
    coefficients.place(j, stays ? variance : 0);
  }

  private moveFactor(block: number, start: number, end: number): void {
    const included = this.coefficients.variances[start] > 0;
    // Their standard deviations come from the draws.
    this.totals.meanSquare.fill(NaN, start, end);
    this.moveTogether([block], (logLikelihoodRatio) => this.jump(block, included, logLikelihoodRatio).stays);
  }

  /** A birth or death of both halves, since one alone may be of no use. */
  private moveContrast({ first, second }: Contrast): void {
    const { modelPrior, regression } = this.input;
    const isIn = (block: number): boolean => this.coefficients.variances[regression.blockStarts[block]] > 0;
    if (isIn(first) !== isIn(second)) return;
    const others = this.size - 2 * Number(isIn(first));
    this.moveTogether([first, second], (logLikelihoodRatio) => {
      const stays = this.random.uniform() < logistic(modelPrior[others] + modelPrior[others + 1] + logLikelihoodRatio);
      this.size = others + 2 * Number(stays);
      return stays;
    });
  }

  /** Leaves all the blocks' columns in the model or all out, as `stay` decides from their log Bayes factor. */
  private moveTogether(blocks: number[], stay: (logLikelihoodRatio: number) => boolean): void {
    const columns = columnsOfBlocks(this.input.regression.blockStarts, blocks);
    const variances = columns.map((j) => this.varianceOf(j));
    if (this.coefficients.variances[columns[0]] > 0) this.drop(columns);
    // Joining again gives each column's conditional mean with all the others in.
    if (stay(this.join(columns, variances))) this.join(columns, variances);
    else this.drop(columns);
  }

  /** The columns join one by one, each integrated out, so that their log Bayes factors add. Returns the sum. */
  private join(columns: number[], variances: number[]): number {
    const { coefficients } = this;
    return columns.reduce((total, j, a) => {
      const gain = logBayesFactor(coefficients.examine(j), variances[a], coefficients.sigma);
      coefficients.place(j, variances[a], true);
      return total + gain;
    }, 0);
  }

  private drop(columns: number[]): void {
    for (const j of columns.toReversed()) {
      this.coefficients.examine(j);
      this.coefficients.place(j, 0);
    }
  }

  private includedColumns(): number[] {
    const { variances } = this.coefficients;
    const columns: number[] = [];
    for (let j = 0; j < variances.length; j++) if (variances[j] > 0) columns.push(j);
    return columns;
  }

  /** Remark 2: τ by (12) and σ² by (13). Then the variances, given them. */
  private updateScales(): void {
    const { coefficients, random } = this;
    const { values, variances } = coefficients;
    const { prior, regression } = this.input;
    const columns = this.includedColumns();
    const norm = columns.reduce((total, j) => total + Math.abs(values[j]), 0);
    this.scale = random.inverseGamma(prior.shape + columns.length, prior.scale + norm);
    const noise = random.inverseGamma(regression.degreesOfFreedom / 2, coefficients.residualSumOfSquares() / 2);
    coefficients.sigma = Math.sqrt(noise);
    for (const j of columns) variances[j] = random.laplaceVariance(values[j], this.scale) / noise;
  }
}

export const jumpSampler = defineSampler(
  'rj-lasso',
  (input: Input, random, index) => new JumpChain(input, random, startOfChain(input.regression.start, index)),
);
