import { keptColumns, type Design } from '../../data/design';
import { indicesOf, vector } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { log } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { dependentCovariates } from '../../solvers/linear-model';
import type { Loss } from '../../solvers/penalised/loss';
import { lossOf } from '../../solvers/penalised/losses';
import type { Sample } from '../../solvers/penalised/sample';
import { LEAST_RESIDUAL, logChoose } from '../../solvers/validation/criteria';
import type { Prior } from './prior';

/**
 * The Bayes factor (3.18) of a set of columns against none, times the odds of a beta-binomial(1, 1) model prior.
 * The intercept and the adjustment covariates are flat, and each costs a degree of freedom.
 */
export class BayesFactors {
  private readonly loss: Loss;
  /** The intercept and the covariates, which lead every list of columns. */
  private readonly flat: number[];
  private readonly meanSquare: number;
  private readonly baseline: number;

  constructor(
    private readonly design: Design,
    sample: Sample,
    private readonly prior: Prior,
  ) {
    this.loss = lossOf(sample);
    this.flat = [design.x.columns, ...keptColumns(design)];
    // The loss stays at zero, where its scores are X'y / n.
    this.meanSquare = 2 * this.loss.moveTo({ columns: indicesOf(this.flat), values: vector(1), size: 1 });
    this.baseline = this.logEvidence([]);
  }

  logOdds(columns: Int32Array): number {
    const selected = Array.from(columns).filter((j) => !this.flat.includes(j));
    const candidates = this.design.x.columns + 1 - this.flat.length;
    return this.logEvidence(selected) - this.baseline - logChoose(candidates, selected.length);
  }

  /** log of |X'X/λ + I|^(-1/2) (y'y - y'X (X'X + λI)⁻¹X'y + 2τ₂)^-(freedom/2 + τ₁), up to a constant. */
  private logEvidence(selected: number[]): number {
    const { slabPrecision, noiseShape, noiseScale } = this.prior;
    const n = this.design.observations;
    const ridge = slabPrecision / n;
    return scoped(() => {
      const columns = indicesOf([...this.flat, ...selected]);
      const [factor, products] = [new Cholesky(columns.length), vector(columns.length)];
      columns.forEach((j, size) => {
        const diagonal = this.loss.curvatures(products, { columns, size }, j);
        if (size >= this.flat.length) {
          factor.appendSolved(products, Math.sqrt(Math.max(diagonal - factor.solveLower(products), 0) + ridge));
        } else if (!factor.append(products, diagonal)) throw dependentCovariates();
      });
      this.loss.scores(products, { columns, size: columns.length }, 0);
      const unexplained = n * Math.max(this.meanSquare - factor.solveLower(products), LEAST_RESIDUAL);
      const logDeterminant = factor.logDeterminant() - selected.length * log(ridge);
      const freedom = n - this.flat.length;
      return -logDeterminant / 2 - (freedom / 2 + noiseShape) * log(unexplained + 2 * noiseScale);
    });
  }
}
