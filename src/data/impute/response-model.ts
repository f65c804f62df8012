// The spike-and-slab regression of the response on every term, sampled along with the gaps. Its priors follow those of
// `spike-slab`, so that imputation neither hides an effect from the analysis nor plants one in it.
import type { ImputationLikelihood } from '../../families/family';
import { asColumn, column, uninitialised, vector, type Matrix, type Vector } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { log, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { logistic } from '../../numerics/likelihood';
import type { Random } from '../../numerics/random';
import { addColumn, sum, transposeTimes } from '../../numerics/vectors';
import { widthOf } from '../terms/term';
import { columnsOf, gramOfTerms, type TermColumns, type TermMatrix } from './term-matrix';
import { drawTerms, LEAST_RESIDUAL } from './term-selection';

/** An update considers the model's terms, and about this many further columns: those that best fit its residuals. */
const SHORTLIST = 100;
/** With this many rows to a column, a short list of terms starts whole, which finds those that matter only jointly. */
const ROWS_TO_A_COLUMN = 4;
/** The prior chance that effects are small, and their scale then in squared standard errors. */
const SMALL = { chance: 0.1, squaredErrors: 50 };
const MOST_SLAB_VARIANCE = 1e9;
/** The prior precision of a kept term: next to none for a measured response, and that of N(0, 10²) on a link's scale. */
const KEPT_PRECISION = { measured: 1e-10, linked: 0.01 };
const NEWTON = { steps: 25, halvings: 20, tolerance: 0.01 };

/** The normal approximation to the coefficients' posterior, which for a measured response is exact. */
interface Quadratic {
  factor: Cholesky;
  mode: Vector;
  residualSquares: number;
}

/** Lives in the arena that it was made in. */
export class ResponseModel {
  /** The terms that are in the model, the kept ones first. */
  present: TermColumns[];
  /** By column. */
  readonly coefficients: Float64Array;
  /** Whoever changes a row of the terms must keep this in step. */
  readonly predictor: Vector;
  sigma: number;
  private slabVariance: number;
  private readonly candidates: TermColumns[];
  private readonly observations: number;
  private readonly x: Matrix;
  private readonly weights: Vector;

  constructor(
    { x, weights, main, products, intercept }: TermMatrix,
    readonly likelihood: ImputationLikelihood,
    private readonly random: Random,
  ) {
    [this.x, this.weights, this.observations] = [x, weights, sum(weights)];
    this.candidates = [...main, ...products].filter(({ kept }) => !kept);
    const startsWhole = widthOf(this.candidates) <= Math.min(2 * SHORTLIST, this.observations / ROWS_TO_A_COLUMN);
    this.present = [intercept, ...main.filter(({ kept }) => kept), ...(startsWhole ? this.candidates : [])];
    this.coefficients = new Float64Array(x.columns);
    this.coefficients[intercept.start] = likelihood.nullIntercept;
    this.predictor = vector(x.rows, likelihood.nullIntercept);
    this.sigma = likelihood.nullSigma ?? 1;
    this.slabVariance = squared(likelihood.spread);
  }

  /** Draws every parameter afresh, given the terms as they stand. */
  update(): void {
    this.likelihood.update?.(this.predictor, this.sigma, this.random);
    scoped(() => this.findMode());
    scoped(() => this.select());
    scoped(() => this.drawCoefficients(this.findMode()));
    this.drawSlabVariance();
  }

  private precision({ kept }: TermColumns): number {
    if (!kept) return 1 / this.slabVariance;
    return this.likelihood.precisions ? KEPT_PRECISION.measured * this.observations : KEPT_PRECISION.linked;
  }

  private setCoefficients(values: ArrayLike<number>): void {
    this.coefficients.fill(0);
    this.predictor.fill(0);
    columnsOf(this.present).forEach((j, a) => {
      this.coefficients[j] = values[a];
      addColumn(this.predictor, values[a], this.x, j);
    });
  }

  /** The weighted least squares problem that the likelihood resembles near the present predictor. */
  private workingGram(terms: TermColumns[]): Matrix {
    const { x, predictor, likelihood } = this;
    const [response, weights] = [uninitialised(x.rows), uninitialised(x.rows)];
    for (let i = 0; i < x.rows; i++) {
      const curvature = likelihood.curvature(i, predictor[i]);
      response[i] = predictor[i] + likelihood.score(i, predictor[i]) / curvature;
      weights[i] = this.weights[i] * curvature;
    }
    return gramOfTerms(x, terms, asColumn(response), weights);
  }

  private approximate(precisions: number[]): Quadratic {
    const gram = this.workingGram(this.present);
    const size = precisions.length;
    const factor = new Cholesky(size);
    precisions.forEach((precision, a) => {
      const diagonal = gram.values[a * gram.rows + a] + precision;
      // A column that rounding makes dependent on the others is held near 0.
      if (!factor.append(column(gram, a), diagonal)) factor.appendSolved(column(gram, a), Math.sqrt(diagonal));
    });
    const mode = column(gram, size);
    const residualSquares = Math.max(mode[size] - factor.solveLower(mode), LEAST_RESIDUAL * mode[size]);
    return { factor, mode: factor.solveUpper(mode), residualSquares };
  }

  /** Newton's method with step halving. It leaves the coefficients at the mode. */
  private findMode(): Quadratic {
    const { predictor, likelihood, weights } = this;
    const precisions = this.present.flatMap((term) => new Array<number>(term.width).fill(this.precision(term)));
    if (likelihood.precisions) {
      const exact = this.approximate(precisions);
      this.setCoefficients(exact.mode);
      return exact;
    }
    const moveTo = (values: number[]): number => {
      this.setCoefficients(values);
      let logPosterior = values.reduce((total, value, a) => total - 0.5 * precisions[a] * squared(value), 0);
      for (let i = 0; i < predictor.length; i++) logPosterior += weights[i] * likelihood.logDensity(i, predictor[i]);
      return logPosterior;
    };
    let point = columnsOf(this.present).map((j) => this.coefficients[j]);
    let height = moveTo(point);
    for (let step = 1; ; step++) {
      const quadratic = this.approximate(precisions);
      let next = point.map((_, a) => quadratic.mode[a]);
      let reached = moveTo(next);
      for (let halving = 0; halving < NEWTON.halvings && !(reached >= height - NEWTON.tolerance); halving++) {
        next = next.map((value, a) => (value + point[a]) / 2);
        reached = moveTo(next);
      }
      quadratic.mode.set(next);
      if (!(reached > height + NEWTON.tolerance) || step === NEWTON.steps) return quadratic;
      [point, height] = [next, reached];
    }
  }

  private shortlist(): TermColumns[] {
    const { x, predictor, likelihood, weights } = this;
    const present = new Set(this.present);
    const absent = this.candidates.filter((term) => !present.has(term));
    if (widthOf(absent) <= SHORTLIST) return absent;
    const scores = uninitialised(x.rows);
    for (let i = 0; i < x.rows; i++) scores[i] = weights[i] * likelihood.score(i, predictor[i]);
    const products = transposeTimes(uninitialised(x.columns), x, scores).map(squared);
    const typical = columnsOf(absent).reduce((total, j) => total + products[j], 0) / widthOf(absent);
    const strengths = new Float64Array(absent.length).map((_, t) => {
      const { start, width } = absent[t];
      let excess = 0;
      for (let j = start; j < start + width; j++) excess += products[j] - typical;
      return excess / Math.sqrt(width);
    });
    const least = strengths.toSorted()[Math.max(0, absent.length - SHORTLIST)];
    const strongest = absent.flatMap((term, t) => (strengths[t] >= least ? { term, strength: strengths[t] } : []));
    let room = SHORTLIST;
    return strongest
      .sort((a, b) => b.strength - a.strength)
      .map(({ term }) => term)
      .filter(({ width }) => (room -= width) + width > 0);
  }

  private select(): void {
    const terms = [...this.present, ...this.shortlist()];
    const problem = {
      gram: this.workingGram(terms),
      terms,
      present: this.present.length,
      precision: (term: TermColumns) => this.precision(term),
      candidates: this.candidates.length,
      observations: this.observations,
      hasScale: this.likelihood.precisions !== null,
    };
    this.present = drawTerms(problem, this.random);
  }

  private drawCoefficients({ factor, mode, residualSquares }: Quadratic): void {
    const { random } = this;
    if (this.likelihood.precisions) {
      const freedom = this.observations - widthOf(this.present.filter(({ kept }) => kept));
      this.sigma = Math.sqrt(random.inverseGamma(Math.max(freedom, 1) / 2, residualSquares / 2));
    }
    const noise = uninitialised(factor.size);
    for (let a = 0; a < noise.length; a++) noise[a] = this.sigma * random.normal();
    this.setCoefficients(factor.solveUpper(noise).map((value, a) => mode[a] + value));
  }

  /** v ~ inverse-gamma(1/2, s²/2), where s is the family's spread or, with a small chance, a few standard errors. */
  private drawSlabVariance(): void {
    const { random, likelihood } = this;
    const columns = columnsOf(this.present.filter(({ kept }) => !kept));
    const squares = columns.reduce((total, j) => total + squared(this.coefficients[j] / this.sigma), 0);
    const shape = (columns.length + 1) / 2;
    const usual = likelihood.spread;
    const small = usual * Math.min(Math.sqrt(SMALL.squaredErrors / this.observations), 1);
    const logWeight = (s: number, chance: number): number => log(chance * s) - shape * log(squared(s) + squares);
    const isSmall = random.uniform() < logistic(logWeight(small, SMALL.chance) - logWeight(usual, 1 - SMALL.chance));
    const drawn = random.inverseGamma(shape, (squared(isSmall ? small : usual) + squares) / 2);
    // On a link's scale the prior has the further factor exp(-v/2), against fits that separate the classes.
    if (likelihood.precisions || random.accepts((this.slabVariance - drawn) / 2))
      this.slabVariance = Math.min(drawn, MOST_SLAB_VARIANCE);
  }
}
