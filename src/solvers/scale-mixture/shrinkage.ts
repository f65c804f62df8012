// The sampler for global-local priors: βⱼ ~ N(0, σ²τ²ηⱼ²) on columns of unit norm, with p(σ²) ∝ 1/σ².
import type { Design } from '../../data/design';
import { vector, type Vector } from '../../numerics/arrays';
import { exp, expm1, log, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import type { Random } from '../../numerics/random';
import { sliceSample } from '../../numerics/slice-sampling';
import type { Context } from '../../numerics/tasks';
import { addColumn, addScaled, dot } from '../../numerics/vectors';
import { defineSampler, type Chain, type ChainState } from '../chains/chain';
import { sample } from '../chains/sample';
import { CovariateProjection } from '../linear-model';
import { startOfChain, type ContrastStart } from '../model-search/contrast-start';
import type { Posterior } from '../posterior';
import { CoefficientSampler, type Evidence } from './coefficients';
import { planFor, prepareRegression, type Regression } from './regression';
import { RowSpace, sweepsPerVisit } from './row-space';

/** One coefficient, β ~ N(0, σ² `variance`), where `variance` is `scale` η². */
export interface Coordinate {
  variance: number;
  scale: number;
  sigma: number;
}

export interface ShrinkagePrior {
  /** The log density of log τ², at τ², up to a constant. */
  logGlobalDensity(square: number): number;
  /** The log density of log η², at η², up to a constant. */
  logLocalDensity(square: number): number;
  /** A new variance, by a move that keeps its distribution given the evidence, with β integrated out. */
  updateVariance(coordinate: Coordinate, evidence: Evidence, random: Random): number;
}

const MONITORS = ['log σ', 'log τ'];
/** Each stretch of τ has fresh labels, and costs far less than a sweep. */
const STRETCHES = 4;

class ShrinkageChain implements Chain {
  private readonly coefficients: CoefficientSampler;
  /** τ² */
  private global: number;
  private readonly squaredNorm: number;
  private readonly smallFit: Vector;
  private readonly sweepsPerVisit: number;
  private sweeps = 0;

  constructor(
    private readonly prior: ShrinkagePrior,
    private readonly regression: Regression,
    private readonly random: Random,
    warmUp: number,
    start: ContrastStart | null,
  ) {
    this.coefficients = new CoefficientSampler(regression, random, warmUp);
    this.squaredNorm = regression.observations - 1;
    this.smallFit = vector(regression.x.rows);
    this.sweepsPerVisit = sweepsPerVisit(regression);
    this.global = exp(random.normal()) * squared(Math.min(1, regression.observations / regression.x.columns));
    const { variances } = this.coefficients;
    variances.forEach((_, j) => (variances[j] = (random.exponential() * this.global) / this.squaredNorm));
    if (start) this.coefficients.startFrom(start);
  }

  step(): void {
    this.updateLocalScales();
    this.coefficients.swapNearCopies();
    for (let round = 0; round < STRETCHES; round++) this.updateGlobalScale();
    this.updateNoise();
    if (++this.sweeps % this.sweepsPerVisit === 0) scoped(() => this.updateJointly());
  }

  snapshot(): ChainState {
    const { values, means, sigma } = this.coefficients;
    const monitored = [log(sigma), log(this.global) / 2];
    return { size: values.length, columns: null, values, means, intercept: 0, sigma, monitored };
  }

  private updateLocalScales(): void {
    const { coefficients, prior, random } = this;
    const { values, variances, sigma } = coefficients;
    const coordinate = { variance: NaN, scale: this.global / this.squaredNorm, sigma };
    coefficients.sweep(coordinate.scale, () => {
      for (let j = 0; j < values.length; j++) {
        const evidence = coefficients.examine(j);
        coordinate.variance = variances[j];
        coefficients.place(j, prior.updateVariance(coordinate, evidence, random));
      }
    });
  }

  /**
   * Given all p variances τ could barely move. So each coefficient is labelled small with probability exp(-xⱼ'xⱼvⱼ/2),
   * and the small ones, of which the data say little, stretch along with τ while the others stay where they are.
   */
  private updateGlobalScale(): void {
    const { prior, random, smallFit, global, squaredNorm } = this;
    const { values, variances, residual, sigma } = this.coefficients;
    const large: number[] = [];
    let smallVariance = 0;
    smallFit.set(this.regression.y);
    addScaled(smallFit, -1, residual);
    for (let j = 0; j < values.length; j++) {
      const variance = (squaredNorm * variances[j]) / 2;
      const chance = random.uniform();
      if (chance < 1 - variance || chance < exp(-variance)) smallVariance += variance;
      else large.push(j);
    }
    for (const j of large) addColumn(smallFit, -values[j], this.regression.x, j);
    const [along, squares] = [dot(smallFit, residual), dot(smallFit, smallFit)];

    const logDensity = (logStretch: number): number => {
      const extra = expm1(logStretch);
      const square = squared(1 + extra);
      let total = prior.logGlobalDensity(global * square) - square * smallVariance;
      for (const j of large) total += prior.logLocalDensity((squaredNorm * variances[j]) / (global * square));
      return total + (extra * (along - (extra * squares) / 2)) / squared(sigma);
    };
    const stretch = exp(sliceSample(logDensity, 0, 3 / Math.sqrt(1 + large.length), random));

    this.global *= squared(stretch);
    addScaled(residual, 1 - stretch, smallFit);
    for (let j = 0, next = 0; j < values.length; j++) {
      if (next < large.length && large[next] === j) next++;
      else {
        values[j] *= stretch;
        variances[j] *= stretch * stretch;
      }
    }
  }

  /** Moves σ with στ fixed, which leaves the prior of β alone: the p coefficients do not hold σ back. */
  private updateNoise(): void {
    const { coefficients, global, prior } = this;
    const { degreesOfFreedom } = this.regression;
    const misfit = coefficients.residualSumOfSquares() / squared(coefficients.sigma);
    const logDensity = (logGrowth: number): number => {
      const shrinking = exp(-logGrowth);
      return prior.logGlobalDensity(global * shrinking) - (degreesOfFreedom * logGrowth + misfit * shrinking) / 2;
    };
    const growth = exp(sliceSample(logDensity, 0, 4 / Math.sqrt(degreesOfFreedom), this.random));
    const { variances } = coefficients;
    coefficients.sigma *= Math.sqrt(growth);
    this.global /= growth;
    for (let j = 0; j < variances.length; j++) variances[j] /= growth;
  }

  /** τ given the ηⱼ alone, then σ and all of β. */
  private updateJointly(): void {
    const { coefficients, global, prior, random } = this;
    const { values, variances } = coefficients;
    const rowSpace = new RowSpace(this.regression, variances);
    const logDensity = (logGrowth: number): number =>
      prior.logGlobalDensity(global * exp(logGrowth)) + rowSpace.logLikelihood(exp(logGrowth));
    const logGrowth = sliceSample(logDensity, 0, 3, random);
    if (logGrowth === 0) return;
    const growth = exp(logGrowth);
    coefficients.sigma = rowSpace.draw(growth, values, random);
    this.global *= growth;
    for (let j = 0; j < variances.length; j++) variances[j] *= growth;
    coefficients.refreshResidual();
  }
}

/** Returns the function that samples a design's posterior under this prior. Call at the top level of a module. */
export function defineShrinkageSampler(
  name: string,
  prior: ShrinkagePrior,
): (design: Design, draws: number | undefined, context: Context) => Posterior {
  const sampler = defineSampler(
    name,
    (input: { regression: Regression; warmUp: number }, random, index) =>
      new ShrinkageChain(prior, input.regression, random, input.warmUp, startOfChain(input.regression.start, index)),
  );
  return (design, draws, context) => {
    const projection = new CovariateProjection(design);
    const regression = prepareRegression(projection.model, context);
    const plan = planFor(regression, MONITORS, draws);
    const posterior = sample(sampler, { regression, warmUp: plan.warmUp }, plan, context);
    return projection.restorePosterior(posterior, context.seed);
  };
}
