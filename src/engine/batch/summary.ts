import { isFailure, type BatchSummary } from '../../model/stored/batch';
import { eachRecord, openBatch } from './records';

/** Needs no data, and may be called while the batch runs. */
export function summariseBatch(folder: string): BatchSummary {
  const batch = openBatch(folder);
  const { request, responses } = batch.manifest;
  const summary: BatchSummary = { request, responses, failed: [], pending: [], effects: [], warnings: [] };
  for (const [response, record] of eachRecord(batch)) {
    if (!record) summary.pending.push(response);
    else if (isFailure(record)) summary.failed.push(record);
    else {
      for (const effect of record.effects) summary.effects.push({ response, ...effect });
      for (const warning of record.warnings) summary.warnings.push({ response, ...warning });
    }
  }
  return summary;
}
