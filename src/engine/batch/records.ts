// A file for each finished response. It appears whole, by a rename, so processes share a folder with no lock:
// two that fit the same response write the same bytes.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { Refusal } from '../../model/refusal';
import {
  isFailure,
  responseRecordSchema,
  type BatchSummary,
  type Manifest,
  type ResponseRecord,
} from '../../model/stored/batch';
import { writeAtomically } from '../files/atomic';
import { onDisk } from '../files/failures';
import { hashJson } from './identity';
import { readJson, readManifest } from './manifest';

export interface Batch {
  folder: string;
  manifest: Manifest;
}

const envelopeSchema = z.object({ batch: z.string(), sha256: z.string(), record: z.unknown() });

export function openBatch(folder: string): Batch {
  return { folder, manifest: readManifest(folder) };
}

/** Named by position, since a response's own name may be anything. */
function recordPath({ folder }: Batch, position: number): string {
  return join(folder, 'fits', `${String(position + 1).padStart(6, '0')}.json`);
}

/** Null if it is absent, or was torn by a crash or an unfinished copy: either way the response is still to be fitted. */
export function readRecord(batch: Batch, position: number): ResponseRecord | null {
  const path = recordPath(batch, position);
  const envelope = envelopeSchema.safeParse(readJson(path)).data;
  if (!envelope || envelope.sha256 !== hashJson([envelope.batch, envelope.record])) return null;
  const record = responseRecordSchema.safeParse(envelope.record).data;
  if (envelope.batch === batch.manifest.id && record?.response === batch.manifest.responses[position]) return record;
  throw new Refusal(`"${path}" belongs to another batch or response. Remove it, and run the batch again.`);
}

/** A failure does not count, because its cause may have passed, as a lack of memory can. */
export function isFitted(batch: Batch, position: number): boolean {
  const record = readRecord(batch, position);
  return record !== null && !isFailure(record);
}

export function writeRecord(batch: Batch, position: number, record: ResponseRecord): void {
  const path = recordPath(batch, position);
  const { id } = batch.manifest;
  onDisk('write', path, () => mkdirSync(dirname(path), { recursive: true }));
  writeAtomically(path, `${JSON.stringify({ batch: id, sha256: hashJson([id, record]), record })}\n`, {
    overwrite: true,
  });
}

/** Every response in order, one at a time. */
export function* eachRecord(batch: Batch): Generator<[response: string, record: ResponseRecord | null]> {
  for (const [position, response] of batch.manifest.responses.entries()) yield [response, readRecord(batch, position)];
}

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
