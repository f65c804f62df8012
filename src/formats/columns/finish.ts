// From the last pass over a file to its table's columns.
import type { Warning } from '../../model/warning';
import type { Column } from '../table';
import { LOGICAL } from './evidence';
import { settleLevels } from './levels';
import type { Pass, Reading } from './passes';
import { located, mixedWarning, numberWarnings } from './remarks';

function finishColumn(reading: Reading, { builders, plans, body }: Pass, j: number): Column {
  const { evidence, entries, slot, missing } = builders[j];
  if (!slot) throw new Error('A column has no values.');
  const { names, headings, dialect } = reading.grid;
  const { type, decimal } = plans[j];
  const name = names[j];
  const { page, offset } = slot;
  const column: Column = { name, type, missing: missing - (body.rows - body.filledRows), page, offset };
  let warnings: Warning[];
  if (entries) {
    ({
      levels: column.levels,
      missing: column.missing,
      warnings,
    } = settleLevels(name, entries, slot, body.filledRows, reading.markers));
    const { words, numbers } = evidence;
    if (type === 'factor' && words && numbers > 0 && !reading.declared.has(j)) {
      column.firstWord = located(words.examples[0]);
      if (numbers > words.count && column.levels.length > 10) warnings.push(mixedWarning(name, words));
    }
  } else {
    warnings = numberWarnings(name, evidence, plans[j], reading.decimal);
    if (decimal === 'comma' && evidence.comma + evidence.ambiguous > 0) column.decimal = decimal;
    if (evidence.units?.get(LOGICAL)?.count === evidence.numbers) column.logical = true;
  }
  if (warnings.length > 0) column.warnings = warnings;
  if (reading.declared.has(j)) column.declared = true;
  if (dialect.header && headings[j] === '') column.unnamed = true;
  return column;
}

/** Without the columns that have neither a heading nor a value. */
export function finishColumns(reading: Reading, pass: Pass): Column[] {
  const { headings } = reading.grid;
  return headings
    .map((_, j) => finishColumn(reading, pass, j))
    .filter((column, j) => headings[j] !== '' || column.missing < pass.body.filledRows);
}
