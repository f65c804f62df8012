import { hashSource, withFile } from '../engine/files/table-file';
import type { Pool } from '../engine/threads/pool';
import { previewColumns, readTable } from '../formats/read';
import type { ByteSource } from '../formats/source';
import { summarise, type Table } from '../formats/table';
import type { ColumnSummary, ReadOptions } from '../model/data';
import type { Data, TableOutline } from '../model/protocol/calls';
import type { Progress } from '../numerics/tasks';
import { readColumns } from './columns';

/** The threads that may help, and whom to tell how the work goes. */
export interface Session {
  workers: Pool;
  progress: Progress;
}

export interface ReadData {
  table: Table;
  /** Of the bytes that were read; empty unless it was asked for. */
  sha256: string;
  readMs: number;
}

/** Has `read` make a table of the data's bytes, wherever they are. */
export function readWith(
  data: Data,
  options: ReadOptions,
  read: (source: ByteSource, options: ReadOptions) => Table,
): Table {
  return typeof data === 'string'
    ? withFile(data, (source) => read(source, options))
    : readColumns(data, options, read);
}

export function readData(data: Data, options: ReadOptions | undefined, session: Session, needsHash = false): ReadData {
  const { workers, progress } = session;
  if (typeof data === 'string') workers.expectFile(data);
  const start = performance.now();
  let sha256 = '';
  const table = readWith(data, options ?? {}, (source, settled) => {
    const read = readTable(source, settled, { progress, expectCells: workers.expectCells });
    if (needsHash) sha256 = hashSource(source);
    return read;
  });
  return { table, sha256, readMs: performance.now() - start };
}

/** The columns as the first rows show them. */
export function previewFile(path: string): ColumnSummary[] {
  return withFile(path, previewColumns);
}

export function outlineOf(table: Table): TableOutline {
  return { columns: summarise(table), dialect: table.dialect };
}
