// Two tables side by side, with their rows matched on a key.
import { SlotPool, valueAt } from '../formats/cells';
import { LIMITS, tooManyCells } from '../formats/limits';
import { NameIndex, quoted, quotedList } from '../formats/names';
import type { Column, Table } from '../formats/table';
import { Refusal } from '../model/refusal';
import type { Warning } from '../model/warning';
import { formatCount } from '../presentation/format';

interface Side {
  table: Table;
  /** How messages call it. */
  title: string;
  key: Column;
  rowOfKey: Map<string, number>;
}

function keyColumn(table: Table, name: string, title: string): Column {
  return table.columns[
    new NameIndex(table.columns.map((column) => column.name)).require(name, `to join on in ${title}`)
  ];
}

function indexRows(table: Table, name: string, title: string): Side {
  const key = keyColumn(table, name, title);
  const rowOfKey = new Map<string, number>();
  for (let row = 0; row < table.rows; row++) {
    const value = valueAt(key, row);
    const line = table.lines[row];
    if (Number.isNaN(value))
      throw new Refusal(`Line ${line} of ${title} has no ${quoted(name)}. Give every row a key.`);
    const text = key.levels?.[value] ?? String(value);
    const earlier = rowOfKey.get(text);
    if (earlier !== undefined) {
      throw new Refusal(
        `The key ${quoted(text)} is on lines ${table.lines[earlier]} and ${line} of ${title}. Give every row a key of its own.`,
      );
    }
    rowOfKey.set(text, row);
  }
  return { table, title, key, rowOfKey };
}

function unmatchedWarnings(side: Side, other: Side): Warning[] {
  const keys = [...side.rowOfKey.keys()].filter((key) => !other.rowOfKey.has(key));
  const message = `Dropped ${formatCount(keys.length, 'row')} of ${side.title} with no match in ${other.title}: ${quotedList(keys)}.`;
  return keys.length > 0 ? [{ code: 'unmatched-keys', message }] : [];
}

function takeRows({ table }: Side, columns: Column[], rows: number[]): Column[] {
  if (rows.length === table.rows && rows.every((row, i) => row === i)) return columns;
  const short = new SlotPool(Int32Array, rows.length, columns.length);
  const long = new SlotPool(Float64Array, rows.length, columns.length);
  return columns.map((column) => {
    const slot = (column.page instanceof Int32Array ? short : long).take();
    let missing = 0;
    rows.forEach((row, i) => {
      slot.page[slot.offset + i] = column.page[column.offset + row];
      if (column.missing > 0 && Number.isNaN(valueAt(slot, i))) missing++;
    });
    return { ...column, ...slot, missing };
  });
}

/**
 * The rows of `left` that have a match, in their order and with their lines; then the columns of both, without the key.
 * Read both with the key declared a factor, so that keys match as they are written.
 */
export function joinTables(
  left: Table,
  right: Table,
  key: string,
  titles = ['the first file', 'the second file'],
): Table {
  const [first, second] = [indexRows(left, key, titles[0]), indexRows(right, key, titles[1])];
  const keys = [...first.rowOfKey.keys()].filter((text) => second.rowOfKey.has(text));
  if (keys.length === 0) {
    const examples = [first, second].map((side) => `${side.title} has ${quotedList([...side.rowOfKey.keys()], 3)}`);
    throw new Refusal(`No value of ${quoted(key)} is in both files: ${examples.join('; ')}. Write the keys alike.`);
  }
  const [own, added] = [first, second].map((side) => side.table.columns.filter((column) => column !== side.key));
  const names = new Set(own.map(({ name }) => name));
  const shared = added.map(({ name }) => name).filter((name) => names.has(name));
  if (shared.length > 0) throw new Refusal(`Both files have ${quotedList(shared)}. Rename or remove them in one file.`);
  if (keys.length * (own.length + added.length) > LIMITS.cells) throw tooManyCells(own.length + added.length);

  const [leftRows, rightRows] = [first, second].map((side) => keys.map((text) => side.rowOfKey.get(text) ?? -1));
  const aboutRight = (warning: Warning): Warning => ({
    ...warning,
    message: `In ${second.title}: ${warning.message}`,
  });
  const located = added.map((column) =>
    column.warnings ? { ...column, warnings: column.warnings.map(aboutRight) } : column,
  );
  return {
    rows: keys.length,
    columns: [...takeRows(first, own, leftRows), ...takeRows(second, located, rightRows)],
    lines: Int32Array.from(leftRows, (row) => left.lines[row]),
    dialect: left.dialect,
    warnings: [
      ...left.warnings,
      ...right.warnings.map(aboutRight),
      ...unmatchedWarnings(first, second),
      ...unmatchedWarnings(second, first),
    ],
  };
}
