// With more columns than rows the small coefficients can interpolate the data, and then no single one of them can move.
// Here all of β is integrated out at once, at the price of an n × n matrix: y ~ N(0, σ²(I + XVX')).
import { matrix, uninitialised, vector, vectorOf, type Matrix } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { log } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { gram } from '../../numerics/products';
import type { Random } from '../../numerics/random';
import { addColumn, addScaled, columnDot } from '../../numerics/vectors';
import { plainSweepCost, type Regression } from './regression';

const COLUMNS_AT_ONCE = 512;
const LONGEST_INTERVAL = 100;

/** Sweeps between visits, so that these take about a fifth of the time. Infinity where none is needed, or none can be afforded. */
export function sweepsPerVisit(regression: Regression): number {
  const { rows, columns } = regression.x;
  const interval = Math.ceil((rows * rows * (columns / 2 + 2 * rows)) / plainSweepCost(regression));
  return columns >= regression.degreesOfFreedom && interval <= LONGEST_INTERVAL ? interval : Infinity;
}

/** XVX' */
function rowProducts(x: Matrix, variances: Float64Array): Matrix {
  const total = matrix(x.rows, x.rows);
  for (let first = 0; first < x.columns; first += COLUMNS_AT_ONCE) {
    const count = Math.min(COLUMNS_AT_ONCE, x.columns - first);
    scoped(() => {
      const transposed = uninitialised(count * x.rows);
      for (let a = 0; a < count; a++) {
        const sd = Math.sqrt(variances[first + a]);
        for (let i = 0; i < x.rows; i++) transposed[i * count + a] = sd * x.values[(first + a) * x.rows + i];
      }
      addScaled(total.values, 1, gram(matrix(count, x.rows, transposed)).values);
    });
  }
  return total;
}

/** The model with variances `growth` × V, for any growth. It allocates: make it within `scoped`. */
export class RowSpace {
  private readonly products: Matrix;
  /** Of XVX' + I / growth. */
  private readonly factor: Cholesky;
  private growth = NaN;
  /** y'(I + growth XVX')⁻¹y */
  private misfit = NaN;

  constructor(
    private readonly regression: Regression,
    private readonly variances: Float64Array,
  ) {
    this.products = rowProducts(regression.x, variances);
    this.factor = new Cholesky(regression.x.rows);
  }

  /** With β and σ integrated out; -∞ where rounding error would decide it. */
  logLikelihood(growth: number): number {
    const { y, degreesOfFreedom, noiseFloor } = this.regression;
    this.growth = growth;
    if (!this.factor.factorise(this.products, 1 / growth)) return -Infinity;
    this.misfit = this.factor.solveLower(vectorOf(y)) / growth + noiseFloor;
    const logDeterminant = this.factor.logDeterminant() + y.length * log(growth);
    return -(logDeterminant + degreesOfFreedom * log(this.misfit)) / 2;
  }

  /** Draws σ, which it returns, and β into `values`, by the method of Bhattacharya, Chakraborty and Mallick. */
  draw(growth: number, values: Float64Array, random: Random): number {
    const { variances } = this;
    const { x, y, degreesOfFreedom } = this.regression;
    if (growth !== this.growth) this.logLikelihood(growth);
    const sigma = Math.sqrt(random.inverseGamma(degreesOfFreedom / 2, this.misfit / 2));
    const gap = vector(x.rows);
    for (let i = 0; i < x.rows; i++) gap[i] = y[i] - sigma * random.normal();
    for (let j = 0; j < x.columns; j++) {
      values[j] = sigma * Math.sqrt(growth * variances[j]) * random.normal();
      addColumn(gap, -values[j], x, j);
    }
    this.factor.solve(gap);
    for (let j = 0; j < x.columns; j++) values[j] += variances[j] * columnDot(x, j, gap);
    return sigma;
  }
}
