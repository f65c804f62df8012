import { Matrix as Dense, SingularValueDecomposition } from 'ml-matrix';
import { vectorOf, type Vector } from '../../numerics/arrays';
import { DEPENDENCE, entriesOf, IndependentColumns, orthogonalBasis, type Product } from '../../numerics/dependence';
import { scoped } from '../../numerics/heap';
import { dot } from '../../numerics/vectors';
import { crossProductsOf } from '../cross-products';
import { columnsOfBlocks, type Design } from '../design';

/**
 * How alike two blocks are, from 0 to 1, whichever levels are their baselines; 0 if nothing is left of one. For two
 * columns it is their absolute correlation. Otherwise it is the lesser of Tschuprow's T, which reaches 1 only if each
 * block determines the other, and the median canonical correlation, which one shared level does not lift.
 */
function likeness(first: number[], second: number[], product: Product, squaredLength: number): number {
  if (first.length === 1 && second.length === 1) {
    const [own, other] = [product(first[0], first[0]), product(second[0], second[0])];
    if (Math.min(own, other) <= DEPENDENCE.rescaled * squaredLength) return 0;
    return Math.min(Math.abs(product(first[0], second[0])) / Math.sqrt(own * other), 1);
  }
  const [left, right] = [first, second].map((places) =>
    orthogonalBasis(places.length, (a, b) => product(places[b], places[a]), squaredLength),
  );
  if (left.length === 0 || right.length === 0) return 0;
  const correlations = new Dense(left)
    .mmul(first.map((a) => second.map((b) => product(a, b))))
    .mmul(new Dense(right).transpose())
    .div(squaredLength);
  const options = { computeLeftSingularVectors: false, computeRightSingularVectors: false, autoTranspose: true };
  const canonical = new SingularValueDecomposition(correlations, options).diagonal;
  const squares = canonical.reduce((total, value) => total + value * value, 0);
  const tschuprow = Math.sqrt(squares / Math.sqrt(left.length * right.length));
  return Math.min(tschuprow, canonical[Math.min(left.length, right.length) >> 1], 1);
}

/** Absolute correlations among some blocks, and their like for factors. */
export class Correlations {
  private readonly product: Product;
  private readonly squaredLength: number;
  /** Per listed block, the places of its columns, which `product` takes. */
  private readonly places = new Map<number, number[]>();
  private readonly ofFactors = new Map<string, number>();

  constructor(design: Design, blocks: number[]) {
    this.product = entriesOf(crossProductsOf(design, columnsOfBlocks(design.blockStarts, blocks)));
    this.squaredLength = design.observations - 1;
    let next = 0;
    for (const block of blocks) {
      this.places.set(
        block,
        columnsOfBlocks(design.blockStarts, [block]).map(() => next++),
      );
    }
  }

  between(first: number, second: number): number {
    const [own, other] = [this.placesOf(first), this.placesOf(second)];
    if (own.length + other.length === 2) return likeness(own, other, this.product, this.squaredLength);
    const key = `${Math.min(first, second)} ${Math.max(first, second)}`;
    const value = this.ofFactors.get(key) ?? likeness(own, other, this.product, this.squaredLength);
    this.ofFactors.set(key, value);
    return value;
  }

  /** The correlation of `lead` with each of the `blocks`, in what is left of them when `others` are regressed out. */
  partial(lead: number, blocks: number[], others: number[]): number[] {
    return scoped(() => {
      const candidates = others.flatMap((block) => this.placesOf(block));
      const independent = new IndependentColumns(candidates.length, this.product);
      for (const a of candidates) independent.add(a);
      const coordinates: Vector[] = [];
      for (const a of [lead, ...blocks].flatMap((block) => this.placesOf(block))) {
        independent.project((i) => this.product(i, a));
        coordinates[a] = vectorOf(independent.coordinates.subarray(0, independent.columns.length));
      }
      const left: Product = (a, b) => this.product(a, b) - dot(coordinates[a], coordinates[b]);
      return blocks.map((block) => likeness(this.placesOf(lead), this.placesOf(block), left, this.squaredLength));
    });
  }

  private placesOf(block: number): number[] {
    return this.places.get(block) as number[];
  }
}
