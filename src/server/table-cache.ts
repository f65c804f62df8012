import { statSync } from 'node:fs';
import { readData, type ReadData } from '../api/read';
import { readBatchData } from '../engine/batch/data-files';
import { hashFile } from '../engine/files/table-file';
import type { Pool } from '../engine/threads/pool';
import type { Table } from '../formats/table';
import type { DataSource } from '../model/protocol/calls';
import { fileStamp, joinedHash } from '../model/protocol/stamps';
import { Refusal } from '../model/refusal';
import type { FitRequest } from '../model/request';
import type { Progress } from '../numerics/tasks';

export interface LoadedTable extends ReadData {
  stamp: string;
}

/** Empty for a file that cannot be reached, which the reader then refuses with the cause. */
function stampOf(path: string): string {
  try {
    return fileStamp(statSync(path));
  } catch {
    return '';
  }
}

type Reading = Pick<FitRequest, 'read' | 'design'>;

function readSource({ path, join }: DataSource, { read, design }: Reading, progress: Progress, pool: Pool): Table {
  if (!join) return readData(path, read, { workers: pool, progress }).table;
  pool.expectFile(path);
  return readBatchData({ path, predictorsPath: join.path, request: { read, design, key: join.key } }, progress).table;
}

/** Holds the latest table for as long as its file and its reading options stay the same. */
export class TableCache {
  private latest?: { key: string; loaded: LoadedTable };

  constructor(private readonly pool: Pool) {}

  load(source: DataSource, reading: Reading, progress: Progress): LoadedTable {
    const paths = [source.path, ...(source.join ? [source.join.path] : [])];
    const stamp = paths.map(stampOf).join();
    // A join is checked for the rows that lags need.
    const joining = source.join && [source.join.key, reading.design?.lags];
    const key = JSON.stringify([paths, stamp, reading.read ?? {}, joining]);
    if (this.latest?.key === key) return this.latest.loaded;
    // Let go first, so that two large tables are never held at once.
    this.latest = undefined;
    const start = performance.now();
    const table = readSource(source, reading, progress, this.pool);
    const readMs = performance.now() - start;
    const sha256 = joinedHash(paths.map(hashFile));
    if (paths.map(stampOf).join() !== stamp) {
      throw new Refusal('The data changed while it was being read. Fit again when it has been written.');
    }
    this.latest = { key, loaded: { table, sha256, stamp, readMs } };
    return this.latest.loaded;
  }
}
