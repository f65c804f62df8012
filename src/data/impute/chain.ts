// Substantive-model-compatible chained equations (Bartlett, Seaman, White and Carpenter, 2015). A gap in feature j is
// drawn from p(xⱼ | other features) p(y | all features), and the parameters of both given the completed data.
import type { ImputationLikelihood } from '../../families/family';
import { exp, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import type { Random } from '../../numerics/random';
import { sliceSample } from '../../numerics/slice-sampling';
import { drawDiscriminant, drawRegression, type CovariateProblem } from './covariate-models';
import { ResponseModel } from './response-model';
import { observedWeights, type Classes, type Target } from './targets';
import { writeProduct, type TermColumns, type TermMatrix } from './term-matrix';

/** In one row, as a function of a term's values z: η = offset + slopes'z + curvature z₀². */
interface Dependence {
  offset: number;
  slopes: Float64Array;
  curvature: number;
}

function predictorAt({ offset, slopes, curvature }: Dependence, values: ArrayLike<number>): number {
  let predictor = offset + curvature * squared(values[0]);
  for (let k = 0; k < slopes.length; k++) predictor += slopes[k] * values[k];
  return predictor;
}

const involves = (term: TermColumns, main: TermColumns): boolean =>
  term === main || (term.factors?.includes(main) ?? false);

/** Lives in the arena that it was made in, and writes to `terms`. */
export class ImputationChain {
  private readonly response: ResponseModel;
  /** For each target that has classes: every row's, as it stands. */
  private readonly assigned = new Map<Classes, Int32Array>();

  constructor(
    private readonly terms: TermMatrix,
    private readonly targets: Target[],
    likelihood: ImputationLikelihood,
    private readonly random: Random,
  ) {
    this.response = new ResponseModel(terms, likelihood, random);
    for (const target of targets) scoped(() => this.impute(target, true));
  }

  /** Unless `everyTarget`, only the gaps that bear on the response are drawn again. Those are the slow ones to settle. */
  step(everyTarget: boolean): void {
    this.response.update();
    const used = new Set(this.response.present.flatMap((term) => term.factors ?? term));
    for (const target of this.targets) {
      if (everyTarget || used.has(this.terms.main[target.feature])) scoped(() => this.impute(target, false));
    }
  }

  /** For each gap: the position of its class, or its standardised value. */
  values({ feature, gaps, classes }: Target): Float64Array {
    const { x, main } = this.terms;
    const assigned = classes && this.classesOf(classes);
    return Float64Array.from(gaps, (i) => (assigned ? assigned[i] : x.values[main[feature].start * x.rows + i]));
  }

  private classesOf(classes: Classes): Int32Array {
    const assigned = this.assigned.get(classes) ?? classes.observed.map((known) => Math.max(known, 0));
    this.assigned.set(classes, assigned);
    return assigned;
  }

  private impute({ feature, gaps, classes, predictors, firstPredictors }: Target, isFirst: boolean): void {
    const { terms } = this;
    const term = terms.main[feature];
    const weights = isFirst ? observedWeights(terms.weights, gaps) : terms.weights;
    const problem = { terms, predictors: isFirst ? firstPredictors : predictors, weights, gaps, isFirst };
    if (classes) this.imputeClasses(problem, term, classes);
    else this.imputeMeasurements(problem, term);
    for (const product of terms.products) if (involves(product, term)) writeProduct(terms.x, product);
  }

  /** Puts what `draw` returns in each gap, and keeps the linear predictor in step. */
  private redraw(
    term: TermColumns,
    gaps: Int32Array,
    draw: (g: number, dependence: Dependence) => ArrayLike<number>,
  ): void {
    const { values, rows } = this.terms.x;
    const { coefficients, predictor, present } = this.response;
    const products = present.filter((other) => other !== term && involves(other, term));
    const dependence = { offset: 0, slopes: new Float64Array(term.width), curvature: 0 };
    const { slopes } = dependence;
    const current = new Float64Array(term.width);
    gaps.forEach((i, g) => {
      for (let k = 0; k < term.width; k++) {
        slopes[k] = coefficients[term.start + k];
        current[k] = values[(term.start + k) * rows + i];
      }
      for (const { start, width, factors: [first, second] = [term, term] } of products) {
        for (let k = 0; k < width; k++) {
          const [a, b] = [Math.floor(k / second.width), k % second.width];
          if (first === second) dependence.curvature = coefficients[start];
          else if (first === term) slopes[a] += coefficients[start + k] * values[(second.start + b) * rows + i];
          else slopes[b] += coefficients[start + k] * values[(first.start + a) * rows + i];
        }
      }
      dependence.offset += predictor[i] - predictorAt(dependence, current);
      const drawn = draw(g, dependence);
      for (let k = 0; k < term.width; k++) values[(term.start + k) * rows + i] = drawn[k];
      predictor[i] = predictorAt(dependence, drawn);
    });
  }

  private logLikelihood(i: number, predictor: number): number {
    return this.response.likelihood.logDensity(i, predictor) / squared(this.response.sigma);
  }

  private imputeClasses(problem: CovariateProblem, term: TermColumns, classes: Classes): void {
    const { gaps } = problem;
    const { codes } = classes;
    const assigned = this.classesOf(classes);
    const logPriors = drawDiscriminant(problem, assigned, codes.length, this.random);
    this.redraw(term, gaps, (g, dependence) => {
      const logOdds = logPriors[g].map(
        (prior, c) => prior + this.logLikelihood(gaps[g], predictorAt(dependence, codes[c])),
      );
      const top = logOdds.reduce((a, b) => Math.max(a, b));
      assigned[gaps[g]] = this.random.categorical(logOdds.map((value) => exp(value - top)));
      return codes[assigned[gaps[g]]];
    });
  }

  private imputeMeasurements(problem: CovariateProblem, term: TermColumns): void {
    const { random, terms } = this;
    const { likelihood, sigma } = this.response;
    const { means, sd } = drawRegression(problem, term, random);
    this.redraw(term, problem.gaps, (g, { offset, slopes, curvature }) => {
      const [i, mean, slope] = [problem.gaps[g], means[g], slopes[0]];
      if (curvature === 0 && (slope === 0 || likelihood.precisions)) {
        // A normal prior and a normal likelihood.
        const atMean = offset + slope * mean;
        const variance = 1 / (1 / squared(sd) + squared(slope / sigma) * likelihood.curvature(i, atMean));
        const shift = (variance * slope * likelihood.score(i, atMean)) / squared(sigma);
        return [mean + shift + Math.sqrt(variance) * random.normal()];
      }
      const fit = (z: number): number => this.logLikelihood(i, offset + z * (slope + curvature * z));
      // A square gives two modes, between which a proposal from the prior can jump.
      const [current, proposed] = [terms.x.values[term.start * terms.x.rows + i], mean + sd * random.normal()];
      const start = random.accepts(fit(proposed) - fit(current)) ? proposed : current;
      return [sliceSample((z) => fit(z) - 0.5 * squared((z - mean) / sd), start, 2 * sd, random)];
    });
  }
}
