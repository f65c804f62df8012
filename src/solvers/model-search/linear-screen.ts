import { indices, uninitialised, type Indices, type Vector } from '../../numerics/arrays';
import { gatherProducts, type GramCache } from '../../numerics/gram-cache';
import { RoughProducts, roundColumns, type RoundedColumns } from '../../numerics/rounded-columns';
import type { Workers } from '../../numerics/tasks';
import { addColumns, columnDot, dot } from '../../numerics/vectors';
import type { Scorer } from '../collapsed/scorer';

/** Up to this many rows, one product with the residual is quicker than looking up a product with each column. */
const FEW_ROWS = 1500;
/** A larger rounded copy would not stay in the processor's cache, and would break the bound on memory. */
const MOST_ROUNDED_CELLS = 3e7;

const usesResidual = ({ whole, x }: GramCache): boolean => !whole && x.rows <= FEW_ROWS;

/** The copy of X that speeds a `LinearScreen`, where one would. */
export function roundedForScreen(products: GramCache, workers: Workers): RoundedColumns | null {
  const { x } = products;
  return usesResidual(products) && x.values.length <= MOST_ROUNDED_CELLS ? roundColumns(x, workers) : null;
}

/** Gives xⱼ'(y - Xβ̄), where β̄ solves the scorer's normal equations, without the O(k²) of a proposal. */
export class LinearScreen {
  /** Whether the scorer's model has changed since the last question. */
  stale = true;
  private readonly columns: Indices;
  private readonly coefficients: Vector;
  private readonly products: Vector;
  private readonly residual: Vector | null;
  private readonly rough: RoughProducts | null;
  private size = 0;

  constructor(
    private readonly scorer: Scorer,
    rounded: RoundedColumns | null,
  ) {
    const { capacity, products, y } = scorer.statistics;
    this.columns = indices(capacity);
    this.coefficients = uninitialised(capacity);
    this.products = uninitialised(capacity);
    this.residual = usesResidual(products) ? uninitialised(y.length) : null;
    this.rough = rounded && new RoughProducts(rounded);
  }

  score(j: number): number {
    const { products, xy } = this.scorer.statistics;
    if (this.stale) this.update();
    if (this.residual) return columnDot(products.x, j, this.residual);
    gatherProducts(this.products, products, j, this.columns, this.size);
    return xy[j] - dot(this.products, this.coefficients, this.size);
  }

  /** From the rounded copy of X; null if there is none. */
  roughScore(j: number): number | null {
    if (!this.rough) return null;
    if (this.stale) this.update();
    return this.rough.withColumn(j);
  }

  private update(): void {
    const { scorer, residual } = this;
    this.size = scorer.size;
    for (let a = 0; a < this.size; a++) this.columns[a] = scorer.columns[a];
    scorer.solution(this.coefficients);
    if (residual) {
      residual.set(scorer.statistics.y);
      addColumns(residual, -1, scorer.statistics.products.x, this.columns, this.coefficients, this.size);
      this.rough?.setVector(residual);
    }
    this.stale = false;
  }
}
