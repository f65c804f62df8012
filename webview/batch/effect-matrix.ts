import type { BatchSummary } from '../../src/model/stored/batch';

export type Effect = BatchSummary['effects'][number];

/** More than this along either side could not be labelled. */
const LONGEST_SIDE = 80;

export interface EffectMatrix {
  responses: string[];
  predictors: string[];
  /** A row for each response. */
  cells: (Effect | undefined)[][];
  /** Some responses or predictors were left out for want of room. */
  cut: boolean;
}

/** Keeps the order of `names`, and when there are too many, those with the strongest effects. */
function strongest(names: string[], effects: Effect[], nameOf: (effect: Effect) => string): string[] {
  const strength = new Map<string, number>();
  for (const effect of effects) {
    strength.set(nameOf(effect), Math.max(strength.get(nameOf(effect)) ?? 0, Math.abs(effect.standardised)));
  }
  const kept = new Set(
    names.toSorted((a, b) => (strength.get(b) ?? 0) - (strength.get(a) ?? 0)).slice(0, LONGEST_SIDE),
  );
  return names.filter((name) => kept.has(name));
}

/** In a network the series are the predictors too, in the same order, so that the matrix is square. */
export function effectMatrix(allResponses: string[], series: string[], effects: Effect[]): EffectMatrix {
  const responses = strongest(allResponses, effects, ({ response }) => response);
  const rows = new Map(responses.map((response) => [response, new Map<string, Effect>()]));
  const inRows = effects.filter(({ response }) => rows.has(response));
  inRows.forEach((effect) => rows.get(effect.response)?.set(effect.source, effect));
  const sources = inRows.map(({ source }) => source).sort(new Intl.Collator('en', { numeric: true }).compare);
  const allPredictors = [...new Set([...series, ...sources])];
  const predictors = strongest(allPredictors, inRows, ({ source }) => source);
  return {
    responses,
    predictors,
    cells: responses.map((response) => predictors.map((predictor) => rows.get(response)?.get(predictor))),
    cut: responses.length < allResponses.length || predictors.length < allPredictors.length,
  };
}
