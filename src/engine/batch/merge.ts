// A finished batch as one CSV. Its bytes follow from the records alone, which know nothing of shards or threads.
import { quotedList } from '../../formats/names';
import { Refusal } from '../../model/refusal';
import type { CredibleSet } from '../../model/result';
import { isFailure, type Effect, type Failure, type FittedResponse } from '../../model/stored/batch';
import type { Warning } from '../../model/warning';
import { joinNames } from '../../presentation/command-line';
import { csvLine, type CsvCell } from '../../presentation/csv';
import { formatCount } from '../../presentation/format';
import { eachRecord, openBatch, type Batch } from './records';

const MISSING_NAMED = 20;

export interface Merged extends Batch {
  /** Read from the folder as they are taken. */
  lines: Iterable<string>;
  failed: Failure[];
  /** The responses that have each code of warning, with the first one's warning. */
  warned: Map<string, { responses: Set<string>; warning: Warning }>;
}

type Column = (effect: Effect, fit: FittedResponse, set: CredibleSet | undefined) => CsvCell;

const COLUMNS: Record<string, Column> = {
  response: (_, { response }) => response,
  variable: ({ variable }) => variable,
  estimate: ({ estimate }) => estimate,
  lower: ({ interval }) => interval?.[0] ?? null,
  upper: ({ interval }) => interval?.[1] ?? null,
  inclusion: ({ inclusion }) => inclusion,
  mean: ({ mean }) => mean,
  sd: ({ sd }) => sd,
  standardised: ({ standardised }) => standardised,
  source: ({ source }) => source,
  lag: ({ lag }) => lag,
  kept: ({ kept = false }) => kept,
  stability: ({ stability = null }) => stability,
  credible_set: (_, __, set) => (set ? joinNames(set.columns) : null),
  set_probability: (_, __, set) => set?.probability ?? null,
  family: (_, { family }) => family,
  event: (_, { event }) => event,
  rows: (_, { rows }) => rows,
  warnings: (_, { warnings }) => [...new Set(warnings.map(({ code }) => code))].join(' '),
};

function incomplete({ folder, manifest }: Batch, missing: string[]): Refusal {
  return new Refusal(
    `"${folder}" is incomplete: ${missing.length} of ${formatCount(manifest.responses.length, 'response')} ` +
      `${missing.length === 1 ? 'is' : 'are'} missing or damaged: ${quotedList(missing, MISSING_NAMED)}. ` +
      'Wait for the batch if it is still running, or run its command again to fit just these.',
  );
}

function* effectLines(batch: Batch): Generator<string> {
  yield csvLine(Object.keys(COLUMNS));
  for (const [response, record] of eachRecord(batch)) {
    if (!record) throw incomplete(batch, [response]);
    if (isFailure(record)) continue;
    for (const effect of record.effects) {
      const set = record.credibleSets.find(({ columns }) => columns.length > 1 && columns.includes(effect.column));
      yield csvLine(Object.values(COLUMNS).map((cell) => cell(effect, record, set)));
    }
  }
}

/** Checks every record before it gives a line. */
export function mergeBatch(folder: string): Merged {
  const batch = openBatch(folder);
  const merged: Merged = { ...batch, lines: effectLines(batch), failed: [], warned: new Map() };
  const missing: string[] = [];
  for (const [response, record] of eachRecord(batch)) {
    if (!record) missing.push(response);
    else if (isFailure(record)) merged.failed.push(record);
    else {
      for (const warning of record.warnings) {
        const alike = merged.warned.get(warning.code) ?? { responses: new Set(), warning };
        alike.responses.add(response);
        merged.warned.set(warning.code, alike);
      }
    }
  }
  if (missing.length > 0) throw incomplete(batch, missing);
  return merged;
}
