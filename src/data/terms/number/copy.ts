// Copies the table's numbers into the design's matrix. Threads share this, since it is most of a large design's cost.
import type { Slot } from '../../../formats/cells';
import { column, range, type Matrix } from '../../../numerics/arrays';
import { defineTask, type Workers } from '../../../numerics/tasks';
import { readRows, type Frame } from '../../prepare/frame';
import type { Feature } from '../term';

const PARTS = 16;
/** In multiplications, with the first touch of the cell's memory. */
const COST_OF_A_CELL = 50;
const FIELDS = 4;

interface Part {
  x: Matrix;
  rows: Frame['rows'];
  pages: Slot['page'][];
  /** Per column: its page, its offset there, its lag, and its place in `x`. Objects would cost more to send than to use. */
  columns: Int32Array;
}

const copyTask = defineTask('copy-numbers', ({ x, rows, pages, columns }: Part): void => {
  for (let k = 0; k < columns.length; k += FIELDS) {
    readRows({ page: pages[columns[k]], offset: columns[k + 1] }, rows[columns[k + 2]], column(x, columns[k + 3]));
  }
});

export function copyNumbers(x: Matrix, numbers: Feature[], { rows }: Frame, workers: Workers): void {
  const pages: Slot['page'][] = [];
  const columns = new Int32Array(FIELDS * numbers.length);
  numbers.forEach(({ column: { page, offset }, lag, start }, f) => {
    if (!pages.includes(page)) pages.push(page);
    columns[FIELDS * f] = pages.indexOf(page);
    columns[FIELDS * f + 1] = offset;
    columns[FIELDS * f + 2] = lag;
    columns[FIELDS * f + 3] = start;
  });
  const edge = (part: number): number => FIELDS * Math.floor((part * numbers.length) / PARTS);
  const parts = range(PARTS).map((part) => ({ x, rows, pages, columns: columns.subarray(edge(part), edge(part + 1)) }));
  workers.map(copyTask, parts, { cost: COST_OF_A_CELL * x.rows * numbers.length });
}
