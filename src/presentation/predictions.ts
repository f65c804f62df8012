import type { Prediction } from '../model/result';
import type { Warning } from '../model/warning';
import { csvLine } from './csv';

export type { Prediction };

export interface Predictions {
  /** One for each row of the data, in order. */
  rows: Prediction[];
  warnings: Warning[];
}

export function* predictionLines({ rows }: Predictions): Generator<string> {
  yield csvLine(['prediction', 'lower', 'upper', 'note']);
  for (const { prediction, lower, upper, note } of rows) yield csvLine([prediction, lower, upper, note]);
}
