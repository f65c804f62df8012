// Divides cases among folds. A table of counts is divided as it would be with a row for each case.
import { casesOfRows, type Subsample } from '../../data/cases';
import { familyOf } from '../../families/list';
import { Refusal } from '../../model/refusal';
import type { FamilyId } from '../../model/request';
import { Random } from '../../numerics/random';

export const FOLDS = 10;
/** The fewest events that can be cross-validated. The fold that holds a lone one out has no finite intercept. */
export const LEAST_EVENTS = 2;
/** A stratum with more cases than this, and than there are rows, is not listed case by case. */
const MOST_DEALT = 100_000;

/** The cases of one row that fall in one fold are a portion. Portions are listed in the order of their rows. */
export interface Folds {
  count: number;
  /** Each portion's row, and the fold that holds it out. */
  rows: Int32Array;
  ofPortion: Int32Array;
  /** Null where rows have no weights, and so each is one portion. */
  weights: Float64Array | null;
}

interface FoldedRows {
  family: FamilyId;
  y: ArrayLike<number>;
  weights?: ArrayLike<number> | null;
}

/** Deals shuffled cases round the folds, one stratum after the other, so that each fold has its share of a rare one. */
function deal(cases: Float64Array, strata: Uint8Array, count: number, random: Random): Int32Array {
  const stratumOfCase = new Uint8Array(cases.reduce((total, ofRow) => total + ofRow, 0));
  for (let row = 0, next = 0; row < cases.length; row++) {
    for (let c = 0; c < cases[row]; c++) stratumOfCase[next++] = strata[row];
  }
  const order = random.shuffle(new Int32Array(stratumOfCase.length).map((_, c) => c));
  const foldOfCase = new Int32Array(order.length);
  let dealt = 0;
  for (const stratum of [0, 1]) {
    for (let a = 0; a < order.length; a++) {
      if (stratumOfCase[order[a]] === stratum) foldOfCase[order[a]] = dealt++ % count;
    }
  }
  return foldOfCase;
}

/** A multinomial draw. Equal shares would make every fold a copy of the others, with nothing to validate against. */
function scatter(tally: Float64Array, cases: number, random: Random): void {
  let left = cases;
  for (let fold = 0; fold < tally.length; fold++) {
    tally[fold] = random.binomial(left, 1 / (tally.length - fold));
    left -= tally[fold];
  }
}

function divide(data: FoldedRows, strata: Uint8Array, seed: number, wanted: number): Folds {
  const cases = casesOfRows(data);
  const sizes = [0, 0];
  cases.forEach((ofRow, row) => (sizes[strata[row]] += ofRow));
  const count = Math.min(wanted, sizes[0] + sizes[1]);
  const random = new Random(seed, 'folds');
  const listed = cases.map((ofRow, row) => (sizes[strata[row]] > Math.max(MOST_DEALT, cases.length) ? 0 : ofRow));
  const foldOfCase = deal(listed, strata, count, random);
  if (!data.weights) return { count, rows: foldOfCase.map((_, row) => row), ofPortion: foldOfCase, weights: null };

  const [rows, ofPortion, weights]: number[][] = [[], [], []];
  const tally = new Float64Array(count);
  for (let row = 0, next = 0; row < cases.length; row++) {
    tally.fill(0);
    if (listed[row] === 0) scatter(tally, cases[row], random);
    for (let c = 0; c < listed[row]; c++) tally[foldOfCase[next++]]++;
    for (let fold = 0; fold < count; fold++) {
      if (tally[fold] === 0) continue;
      rows.push(row);
      ofPortion.push(fold);
      weights.push(tally[fold] * (data.weights[row] / cases[row]));
    }
  }
  return {
    count,
    rows: Int32Array.from(rows),
    ofPortion: Int32Array.from(ofPortion),
    weights: Float64Array.from(weights),
  };
}

/** The fewest cases with a count above zero that any fold leaves to fit. */
function fewestEventsLeft(data: FoldedRows, { count, rows, ofPortion, weights }: Folds): number {
  const [cases, held] = [casesOfRows(data), new Float64Array(count)];
  rows.forEach((row, a) => {
    const share = (weights?.[a] ?? 1) / (data.weights?.[row] ?? 1);
    if (data.y[row] > 0) held[ofPortion[a]] += Math.round(share * cases[row]);
  });
  return held.reduce((total, events) => total + events) - Math.max(...held);
}

/**
 * Classes are stratified. So are counts, into zero and above, if chance leaves some fold's fit fewer than `leastEvents`
 * cases above zero: a fit needs one, and a fit that cross-validates in its turn needs two.
 */
export function assignFolds(data: FoldedRows, seed: number, count: number = FOLDS, leastEvents = 1): Folds {
  const { y } = data;
  const { events } = familyOf(data);
  const above = (limit: number): Uint8Array => new Uint8Array(y.length).map((_, row) => Number(y[row] > limit));
  if (events?.stratified) return divide(data, above(0), seed, count);
  const folds = divide(data, above(Infinity), seed, count);
  const isStarved = events !== null && fewestEventsLeft(data, folds) < leastEvents;
  return isStarved ? divide(data, above(0), seed, count) : folds;
}

/** Refuses classes, or counts, with a lone event. `remedy` is a sentence. */
export function requireEventsToHoldOut(data: FoldedRows, remedy: string): void {
  const { events } = familyOf(data);
  if (!events) return;
  let [zeros, above] = [0, 0];
  casesOfRows(data).forEach((cases, row) => (data.y[row] > 0 ? (above += cases) : (zeros += cases)));
  if (events.limiting(above, zeros) >= LEAST_EVENTS) return;
  throw new Refusal(`${events.lone}, so cross-validation cannot both fit it and hold it out. ${remedy}`);
}

function gatherPortions({ rows, ofPortion, weights }: Folds, isWanted: (fold: number) => boolean): Subsample {
  const [taken, totals] = [new Int32Array(rows.length), weights && new Float64Array(rows.length)];
  let size = 0;
  for (let a = 0; a < rows.length; a++) {
    if (!isWanted(ofPortion[a])) continue;
    if (size === 0 || taken[size - 1] !== rows[a]) taken[size++] = rows[a];
    if (totals && weights) totals[size - 1] += weights[a];
  }
  return { rows: taken.slice(0, size), weights: totals && totals.slice(0, size) };
}

/** The cases that one fold holds out. */
export function casesInFold(folds: Folds, fold: number): Subsample {
  return gatherPortions(folds, (other) => other === fold);
}

/** The cases that one fold leaves to fit. */
export function casesOutsideFold(folds: Folds, fold: number): Subsample {
  return gatherPortions(folds, (other) => other !== fold);
}
