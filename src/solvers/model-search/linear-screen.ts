import { indices, uninitialised, type Indices, type Vector } from '../../numerics/arrays';
import { gatherProducts } from '../../numerics/gram-cache';
import { addColumns, columnDot, dot } from '../../numerics/vectors';
import type { Scorer } from '../collapsed/scorer';

/** Up to this many rows, one product with the residual is quicker than looking up a product with each column. */
const FEW_ROWS = 1500;

/** Gives xⱼ'(y - Xβ̄), where β̄ solves the scorer's normal equations, without the O(k²) of a proposal. */
export class LinearScreen {
  /** Whether the scorer's model has changed since the last question. */
  stale = true;
  private readonly columns: Indices;
  private readonly coefficients: Vector;
  private readonly products: Vector;
  private readonly residual: Vector | null;
  private size = 0;

  constructor(private readonly scorer: Scorer) {
    const { capacity, products, y } = scorer.statistics;
    this.columns = indices(capacity);
    this.coefficients = uninitialised(capacity);
    this.products = uninitialised(capacity);
    this.residual = !products.whole && y.length <= FEW_ROWS ? uninitialised(y.length) : null;
  }

  score(j: number): number {
    const { products, xy } = this.scorer.statistics;
    if (this.stale) this.update();
    if (this.residual) return columnDot(products.x, j, this.residual);
    gatherProducts(this.products, products, j, this.columns, this.size);
    return xy[j] - dot(this.products, this.coefficients, this.size);
  }

  private update(): void {
    const { scorer, residual } = this;
    this.size = scorer.size;
    for (let a = 0; a < this.size; a++) this.columns[a] = scorer.columns[a];
    scorer.solution(this.coefficients);
    if (residual) {
      residual.set(scorer.statistics.y);
      addColumns(residual, -1, scorer.statistics.products.x, this.columns, this.coefficients, this.size);
    }
    this.stale = false;
  }
}
