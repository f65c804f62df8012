import { crossProductsOf } from '../data/cross-products';
import type { Design } from '../data/design';
import { column, vectorOf } from '../numerics/arrays';
import { entriesOf, IndependentColumns } from '../numerics/dependence';
import { scoped } from '../numerics/heap';
import { dot, weightedDot } from '../numerics/vectors';
import { linearPredictor, type Estimate } from '../solvers/estimate';
import { project } from '../solvers/penalised/project';
import { isLeastSquares } from '../solvers/penalised/sample';
import type { Posterior } from '../solvers/posterior';
import { fittedMeans, posteriorMean } from './fitted';

/** Finds the coefficients of a few columns whose fitted values are closest to the posterior mean's. */
export class Projector {
  private fitted: Float64Array | undefined;

  constructor(
    private readonly design: Design,
    private readonly posterior: Posterior,
  ) {}

  /** The design with the posterior mean's fitted values for a response. It allocates on the heap. */
  target(): Design {
    const { design } = this;
    this.fitted ??= fittedMeans(design, linearPredictor(design.x, posteriorMean(this.posterior))).slice();
    return { ...design, y: vectorOf(this.fitted) };
  }

  /** A column that is a combination of earlier ones is left out. */
  onto(listed: number[]): Estimate {
    return scoped(() => {
      if (isLeastSquares(this.design)) return this.leastSquares(listed);
      const { intercept, columns, values } = project(this.target(), listed);
      return { intercept, columns, values };
    });
  }

  /** By the normal equations, which need no pass over the rows where there is a Gram matrix. */
  private leastSquares(listed: number[]): Estimate {
    const { x, weights, gram } = this.design;
    const independent = new IndependentColumns(listed.length, entriesOf(crossProductsOf(this.design, listed)));
    listed.forEach((_, a) => independent.add(a));
    const partner = gram ? vectorOf(this.posterior.mean) : this.target().y;
    independent.project((a) =>
      gram ? dot(column(gram, listed[a]), partner) : weightedDot(column(x, listed[a]), partner, weights),
    );
    return {
      intercept: this.posterior.intercept,
      columns: Int32Array.from(independent.columns, (a) => listed[a]),
      values: independent.coefficients(),
    };
  }
}
