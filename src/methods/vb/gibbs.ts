// Sampler (16), for the very model that q approximates. As printed, the mean of β lacks a Γ before X'y, and the
// Bernoulli's argument is a logit.
import { columnsOfBlocks, type Design } from '../../data/design';
import { matrix, vector, vectorOf, type Vector } from '../../numerics/arrays';
import { Cholesky, SINGULAR } from '../../numerics/cholesky';
import { log } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { logistic } from '../../numerics/likelihood';
import type { Random } from '../../numerics/random';
import type { Context } from '../../numerics/tasks';
import { addColumn, addScaled, columnDot, columnProduct, dot } from '../../numerics/vectors';
import { defineSampler, type Chain, type ChainAverages, type ChainState } from '../../solvers/chains/chain';
import { sample } from '../../solvers/chains/sample';
import { CovariateProjection } from '../../solvers/linear-model';
import type { Posterior } from '../../solvers/posterior';
import { planFor, prepareRegression, type Regression } from '../../solvers/scale-mixture/regression';
import { NOISE_SHAPE, noiseScale, SLAB_VARIANCE, type InitialModel } from './model';

interface Input {
  regression: Regression;
  start: Omit<InitialModel, 'rowWeights'>;
}

class GibbsChain implements Chain {
  private readonly included: Set<number>;
  private readonly coefficients: Float64Array;
  private readonly residual: Vector;
  private readonly term: Vector;
  private readonly inclusion: Float64Array;
  private variance: number;
  private sweeps = 0;

  constructor(
    private readonly input: Input,
    private readonly random: Random,
  ) {
    const { x, blockStarts } = input.regression;
    this.included = new Set(input.start.blocks);
    this.coefficients = new Float64Array(x.columns);
    [this.residual, this.term] = [vector(x.rows), vector(x.rows)];
    this.inclusion = new Float64Array(blockStarts.length - 1);
    this.variance = 1 / input.start.noisePrecision;
  }

  step(): void {
    const { residual, random } = this;
    const shape = NOISE_SHAPE + this.input.regression.degreesOfFreedom / 2;
    scoped(() => this.drawCoefficients());
    this.variance = random.inverseGamma(
      shape,
      noiseScale(this.input.regression, this.input.start) + dot(residual, residual) / 2,
    );
    for (let block = 0; block < this.inclusion.length; block++) this.drawIndicator(block);
    this.sweeps++;
  }

  snapshot(): ChainState {
    const columns = new Int32Array(columnsOfBlocks(this.input.regression.blockStarts, this.included));
    const values = Float64Array.from(columns, (j) => this.coefficients[j]);
    const sigma = Math.sqrt(this.variance);
    return { size: columns.length, columns, values, intercept: 0, sigma, monitored: [log(sigma)] };
  }

  adapt(): void {
    this.sweeps = 0;
    this.inclusion.fill(0);
  }

  averages(): ChainAverages {
    return { inclusion: this.inclusion.map((total) => total / this.sweeps) };
  }

  /** The coefficients with γ = 0 come from their prior, and the rest jointly. */
  private drawCoefficients(): void {
    const { coefficients, random, variance } = this;
    const { x, y, blockStarts, observations } = this.input.regression;
    for (let j = 0; j < x.columns; j++) coefficients[j] = Math.sqrt(SLAB_VARIANCE) * random.normal();
    const columns = columnsOfBlocks(blockStarts, this.included);
    const products = vectorOf(columns.flatMap((j) => columns.map((i) => columnProduct(x, i, j))));
    const factor = new Cholesky(columns.length);
    const ridge = Math.max(variance / SLAB_VARIANCE, 2 * SINGULAR * observations);
    factor.factorise(matrix(columns.length, columns.length, products), ridge);
    const drawn = vectorOf(columns.map((j) => columnDot(x, j, y)));
    factor.solveLower(drawn);
    drawn.forEach((value, a) => (drawn[a] = value + Math.sqrt(variance) * random.normal()));
    this.residual.set(y);
    factor.solveUpper(drawn).forEach((value, a) => {
      coefficients[columns[a]] = value;
      addColumn(this.residual, -value, x, columns[a]);
    });
  }

  private drawIndicator(block: number): void {
    const { term, residual, included } = this;
    const { x, blockStarts } = this.input.regression;
    term.fill(0);
    for (let j = blockStarts[block]; j < blockStarts[block + 1]; j++) addColumn(term, this.coefficients[j], x, j);
    if (included.delete(block)) addScaled(residual, 1, term);
    const gain = (dot(term, residual) - dot(term, term) / 2) / this.variance;
    const probability = logistic(this.input.start.logitRho + gain);
    this.inclusion[block] += probability;
    if (this.random.uniform() >= probability) return;
    included.add(block);
    addScaled(residual, -1, term);
  }
}

const gibbsSampler = defineSampler('vb gibbs', (input: Input, random) => new GibbsChain(input, random));

/** The chains start from the variational model: from a poor one, this sampler can take very long to find its way. */
export function gibbsPosterior(
  design: Design,
  start: Input['start'],
  draws: number | undefined,
  context: Context,
): Posterior {
  const projection = new CovariateProjection(design);
  const regression = prepareRegression(projection.model, context);
  const { logitRho, noisePrecision, noiseScale: scale } = start;
  const blocks = start.blocks.map((block) => projection.blocks.indexOf(block));
  const input = { regression, start: { logitRho, noisePrecision, noiseScale: scale, blocks } };
  return projection.restorePosterior(
    sample(gibbsSampler, input, planFor(regression, ['log σ'], draws), context),
    context.seed,
  );
}
