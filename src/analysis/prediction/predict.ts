import { encoder, type EncodedRow } from '../../data/encode';
import type { Table } from '../../formats/table';
import type { PredictionModel } from '../../model/stored/prediction-model';
import type { Warning } from '../../model/warning';
import { exp } from '../../numerics/elementary';
import type { Progress } from '../../numerics/tasks';
import { formatCount, formatList } from '../../presentation/format';
import type { Prediction, Predictions } from '../../presentation/predictions';
import { checkIntervalLevel } from '../request/resolve';
import { finiteOrNull } from '../result/finite';
import { forecaster } from './forecasts';

interface Trouble {
  code: string;
  /** What to name for a row, which is nothing if it does not have this trouble. */
  names(row: EncodedRow): string[];
  note(names: string): string;
  message(rows: string, names: string): string;
}

const TROUBLES: Trouble[] = [
  {
    code: 'missing',
    names: ({ gaps }) => gaps,
    note: (names) => `no value for ${names}`,
    message: (rows, names) => `${rows} left blank for want of a value of ${names}.`,
  },
  {
    code: 'unseen-level',
    names: ({ unseen }) => unseen.map(({ column, level }) => `"${level}" in ${column}`),
    note: (names) => `unseen level ${names}`,
    message: (rows, names) => `${rows} left blank for a level that the model never saw: ${names}.`,
  },
  {
    code: 'extrapolation',
    names: ({ outOfRange }) => outOfRange,
    note: (names) => `outside the training range of ${names}`,
    message: (rows, names) => `${rows} outside the training range of ${names}, where predictions are less sure.`,
  },
];

/** Notes each row's troubles, and sums them up for the file. */
class TroubleLog {
  private readonly tallies = TROUBLES.map((trouble) => ({ trouble, rows: 0, names: new Set<string>() }));

  note(row: EncodedRow): string {
    const notes = this.tallies.flatMap((tally) => {
      const names = tally.trouble.names(row);
      if (names.length === 0) return [];
      tally.rows++;
      for (const name of names) tally.names.add(name);
      return tally.trouble.note(formatList(names));
    });
    return notes.join('; ');
  }

  warnings(): Warning[] {
    return this.tallies
      .filter(({ rows }) => rows > 0)
      .map(({ trouble, rows, names }) => ({
        code: trouble.code,
        message: trouble.message(formatCount(rows, 'row is', 'rows are'), formatList([...names])),
      }));
  }
}

/** A prediction for every row of a table that was read with the predictor's coding. */
export function predict(
  predictor: PredictionModel,
  table: Table,
  intervalLevel: number,
  progress?: Progress,
): Predictions {
  const { coding, centers, scales, responseCenter, responseScale, response } = predictor;
  const { forecast, obstacle } = forecaster(predictor, checkIntervalLevel(intervalLevel));
  const encoded = encoder(table, coding);
  const log = new TroubleLog();
  const inFileUnits = (value: number): number | null => {
    const restored = responseCenter + responseScale * value;
    return finiteOrNull(response.transform === 'log' ? exp(restored) : restored);
  };
  const rows = Array.from({ length: table.rows }, (_, i): Prediction => {
    if (i % 256 === 0) progress?.('Predicting', i / table.rows);
    const row = encoded.row(i);
    const isBlank = row.gaps.length > 0 || row.unseen.length > 0;
    const numbers = isBlank ? [] : forecast(row.values.map((value, j) => (value - centers[j]) / scales[j]));
    const [prediction = null, lower = null, upper = null] = numbers.map(inFileUnits);
    return { prediction, lower, upper, note: log.note(row) };
  });
  const blankIntervals = obstacle ? [{ code: 'no-intervals', message: `Intervals are left blank. ${obstacle}` }] : [];
  return { rows, warnings: [...encoded.warnings, ...log.warnings(), ...blankIntervals] };
}
