// From a folder back to its data, and to one response's whole fit. A record keeps the effects alone; the rest is
// fitted again from the response's seed.
import { resolve, win32 } from 'node:path';
import { analyse } from '../../analysis/fit/analyse';
import type { Analysis, RunContext } from '../../analysis/fit/analysis';
import { Refusal } from '../../model/refusal';
import type { FitRequest } from '../../model/request';
import { isFailure, type BatchInput, type FittedResponse } from '../../model/stored/batch';
import { stateOfData } from '../files/model-file';
import { readBatchData } from './data-files';
import type { BatchJob } from './job';
import { readManifest } from './manifest';
import { openBatch, readRecord } from './records';
import { standaloneRequest } from './responses';

export interface LocatedBatch extends BatchJob {
  sha256: string;
  predictorsSha256?: string;
}

/** Where the file may be, now that the folder may have been moved with it, without it, or to another machine. */
export function placesOf(folder: string, { path, absolutePath }: BatchInput): string[] {
  // Windows' rule parts a path at both kinds of slash.
  const name = win32.basename(absolutePath);
  return [...new Set([path, absolutePath, `../${name}`, name].map((place) => resolve(folder, place)))];
}

function locate(folder: string, file: BatchInput): string {
  let changed: string | undefined;
  for (const place of placesOf(folder, file)) {
    const state = stateOfData(place, file.sha256);
    if (state === 'same') return place;
    if (state === 'changed') changed ??= place;
  }
  const cause = changed ? `"${changed}" has changed since the batch began` : `"${file.absolutePath}" is not here`;
  throw new Refusal(
    `The batch's data cannot be found: ${cause}. The stored effects still stand. ` +
      `To fit again, put the original file beside or inside "${folder}".`,
  );
}

/** The job that a folder was made by, with its data where they are now. */
export function locateBatch(folder: string): LocatedBatch {
  const { data, request } = readManifest(folder);
  const [path, predictorsPath] = data.map((file) => locate(folder, file));
  return { folder, request, path, predictorsPath, sha256: data[0].sha256, predictorsSha256: data.at(1)?.sha256 };
}

/** With the batch's table, this request gives the batch's numbers for the response, if this version made them. */
export function responseRequest(folder: string, response: string): FitRequest {
  return standaloneRequest(readManifest(folder), response);
}

/** Null if the response failed, or is still to be fitted. */
export function storedResponse(folder: string, response: string): FittedResponse | null {
  const batch = openBatch(folder);
  const record = readRecord(batch, batch.manifest.responses.indexOf(response));
  return record && !isFailure(record) ? record : null;
}

export function reopenResponse(folder: string, response: string, run: RunContext): Analysis {
  const request = responseRequest(folder, response);
  return analyse(readBatchData(locateBatch(folder), run.progress).table, request, run);
}
