import type { Warning } from '../model/warning';
import { csvLine } from './csv';

/** One row's prediction. What cannot be given is null, and `note` says why. */
export interface Prediction {
  prediction: number | null;
  lower: number | null;
  upper: number | null;
  note: string;
}

export interface Predictions {
  /** One for each row of the file, in order. */
  rows: Prediction[];
  warnings: Warning[];
}

export function* predictionLines({ rows }: Predictions): Generator<string> {
  yield csvLine(['prediction', 'lower', 'upper', 'note']);
  for (const { prediction, lower, upper, note } of rows) yield csvLine([prediction, lower, upper, note]);
}
