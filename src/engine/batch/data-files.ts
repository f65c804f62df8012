// From a batch's one or two files to its table.
import { basename } from 'node:path';
import { joinTables } from '../../data/join';
import { NameIndex } from '../../formats/names';
import { previewColumns, readTable } from '../../formats/read';
import type { ByteSource } from '../../formats/source';
import type { Table } from '../../formats/table';
import type { ReadOptions } from '../../model/data';
import { Refusal } from '../../model/refusal';
import type { BatchRequest } from '../../model/stored/batch';
import type { Progress } from '../../numerics/tasks';
import { hashSource, withFile } from '../files/table-file';
import type { BatchFiles } from './job';

type Reading = Pick<BatchRequest, 'read' | 'key' | 'design'>;

export interface BatchData {
  table: Table;
  /** The columns that came from the first file. */
  candidates: string[];
  /** Of each file's bytes. */
  hashes: string[];
}

const namesOf = (columns: { name: string }[]): string[] => columns.map(({ name }) => name);

/** Reads one of two files, with the declared types of its own columns. Keys are text, so that 007 is not 7. */
function readSide(source: ByteSource, title: string, key: string, read: ReadOptions, progress?: Progress): Table {
  const index = new NameIndex(namesOf(previewColumns(source, { ...read, types: [] })));
  index.require(key, `to join on in ${title}`);
  const own = (read.types ?? []).filter(({ column }) => column !== key && index.find(column) >= 0);
  return readTable(source, { ...read, types: [...own, { column: key, type: 'factor' }] }, { progress });
}

/** A row that the join drops from the middle would make a lag reach back further than it says. */
function requireUnbrokenSeries(whole: Table, joined: Table, title: string): void {
  const start = whole.lines.indexOf(joined.lines[0]);
  const gap = joined.lines.findIndex((line, row) => line !== whole.lines[start + row]);
  if (gap < 0) return;
  throw new Refusal(
    `Line ${whole.lines[start + gap]} of ${title} has no match in the predictors, and without it the lags would ` +
      'skip a step. Add its key to the predictors, with empty cells if need be.',
  );
}

function readJoined(paths: string[], key: string, { read = {}, design }: Reading, progress?: Progress): BatchData {
  if (read.types?.some(({ column, type }) => column === key && type === 'number')) {
    throw new Refusal('Keys are matched as they are written. Do not declare the key a number.', [
      { name: 'types', value: 'number' },
    ]);
  }
  const titles = paths.map((path) => `"${basename(path)}"`);
  const [left, right] = paths.map((path, side) =>
    withFile(path, (source) => ({
      table: readSide(source, titles[side], key, read, progress),
      hash: hashSource(source),
    })),
  );
  const table = joinTables(left.table, right.table, key, titles);
  const names = namesOf(table.columns);
  const index = new NameIndex(names);
  for (const { column } of read.types ?? []) if (column !== key) index.require(column, 'to give a type to');
  if (design?.lags) requireUnbrokenSeries(left.table, table, titles[0]);
  return { table, candidates: names.slice(0, left.table.columns.length - 1), hashes: [left.hash, right.hash] };
}

export function readBatchData(files: BatchFiles & { request: Reading }, progress?: Progress): BatchData {
  const { path, predictorsPath, request } = files;
  const { key } = request;
  if (predictorsPath !== undefined && key !== undefined)
    return readJoined([path, predictorsPath], key, request, progress);
  if (predictorsPath !== undefined)
    throw new Refusal('Two files need a column to be joined on. Name it as the key.', [{ name: 'key' }]);
  if (key !== undefined)
    throw new Refusal('A key joins a second file. Leave the key out, or add a file of predictors.', [
      { name: 'predictors' },
    ]);
  return withFile(path, (source) => {
    const table = readTable(source, request.read, { progress });
    return { table, candidates: namesOf(table.columns), hashes: [hashSource(source)] };
  });
}
