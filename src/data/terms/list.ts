import { factor } from './factor';
import { number } from './number';
import { product } from './product';
import type { DerivedKind, FeatureKind, TermKind } from './term';

/** A column goes to the first of these that takes it. */
export const FEATURE_KINDS: readonly FeatureKind[] = [number, factor];

/** Their terms follow the features, in this order. */
export const DERIVED_KINDS: readonly DerivedKind[] = [product];

/** In prediction, their steps are taken in this order. */
export const TERM_KINDS: readonly TermKind[] = [...FEATURE_KINDS, ...DERIVED_KINDS];

export function findKind<Kind extends TermKind>(kinds: readonly Kind[], id: string): Kind {
  for (const kind of kinds) if (kind.id === id) return kind;
  throw new Error(`There is no kind of term "${id}".`);
}
