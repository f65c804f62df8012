import type { Likelihood, ParameterValues } from '../../../families/family';
import { uninitialised, type Vector } from '../../../numerics/arrays';

/** Coefficients of a model, the intercept first, with the likelihood there. */
export class Point {
  readonly coefficients: Vector;
  readonly predictor: Vector;
  readonly score: Vector;
  readonly curvature: Vector;
  logLikelihood = NaN;

  /** `parameters` are the chain's own, which it changes in place. */
  constructor(
    private readonly likelihood: Likelihood,
    private readonly parameters: ParameterValues,
    rows: number,
    capacity: number,
  ) {
    this.coefficients = uninitialised(capacity);
    this.predictor = uninitialised(rows);
    this.score = uninitialised(rows);
    this.curvature = uninitialised(rows);
  }

  /** Brings the likelihood and its derivatives up to date with `predictor`. */
  evaluate(): number {
    return (this.logLikelihood = this.likelihood.at(this.predictor, this.parameters, this));
  }
}
