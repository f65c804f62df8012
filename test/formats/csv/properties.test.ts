import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../../src/data/prepare';
import { pack, unpack } from '../../../src/formats/cells';
import { Refusal } from '../../../src/model/refusal';
import { scoped } from '../../../src/numerics/heap';
import { Random } from '../../../src/numerics/random';
import { LONG } from '../../../src/numerics/records';
import { allWarnings, contents, entries, read } from '../../data/tables';

const holds = (property, numRuns) => fc.assert(property, { seed: 4, numRuns });
const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t', pipe: '|' };
const stringOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });

/** Letters at both ends keep a cell from being trimmed, or taken for a number or a gap. */
const text = stringOf([...'ab ,;|\t"1.é語😀', '\n', '\r\n'], 8).map((middle) => `k${middle}z`);
const number = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true })).map(String);

const file = fc
  .record({
    kinds: fc.array(fc.constantFrom('factor', 'number'), { minLength: 2, maxLength: 5 }),
    separator: fc.constantFrom(...Object.keys(SEPARATORS)),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    quoteAll: fc.boolean(),
    lastEnd: fc.boolean(),
  })
  .chain((form) => {
    const cell = (kind, j) => fc.oneof(kind === 'number' ? number : text, j > 0 ? fc.constant('') : number);
    const row = fc.tuple(...form.kinds.map(cell));
    return fc.array(row, { minLength: 1, maxLength: 12 }).map((rows) => {
      const quote = (value) =>
        form.quoteAll || /[,;|\t"\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
      const lines = [form.kinds.map((_, j) => `c${j}`), ...rows].map((cells) =>
        cells.map(quote).join(SEPARATORS[form.separator]),
      );
      return { ...form, content: lines.join(form.end) + (form.lastEnd ? form.end : '') };
    });
  });

test('the reader agrees with csv-parse, without being told the separator', () => {
  const oneLine = (cell) =>
    cell
      .split(/[\r\n]+/)
      .map((part) => part.trim())
      .filter(Boolean)
      .join(' ');
  const property = fc.property(file, ({ content, kinds, separator, end }) => {
    const [names, ...rows] = parse(content, { delimiter: SEPARATORS[separator], record_delimiter: end });
    const value = (cell, j) => (cell === '' ? null : kinds[j] === 'number' ? Number(cell) : oneLine(cell));
    const table = read(content, { types: names.map((column, j) => ({ column, type: kinds[j] })) });
    expect(entries(table)).toEqual(names.map((name, j) => [name, rows.map((row) => value(row[j], j))]));
  });
  holds(property, 500);
});

function outcome(content, settings?) {
  try {
    const table = read(content, {}, settings);
    return [entries(table), [...table.lines], table.dialect, allWarnings(table)];
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

const soup = stringOf([...',,,;;\t |""\'\n\n\n\r#.-+e%$0123aé\\', '\r\n', 'NA', 'TRUE', '1,234', '1.5', 'Total'], 120);

test('chunk boundaries change nothing', () => {
  const content = fc.oneof(
    file.map((each) => each.content),
    soup,
  );
  const encoding = fc.constantFrom('utf8', 'utf16le');
  const property = fc.property(content, encoding, fc.integer({ min: 1, max: 40 }), (characters, as, chunkBytes) => {
    const bytes = Buffer.from(`\ufeff${characters}`, as);
    expect(outcome(bytes, { chunkBytes })).toEqual(outcome(bytes));
  });
  holds(property, 300);
});

test('random bytes give a finite design or a refusal', () => {
  const damaged = fc.tuple(file, fc.nat(), fc.nat(255)).map(([{ content }, place, byte]) => {
    const bytes = Buffer.from(content);
    bytes[place % bytes.length] = byte;
    return bytes;
  });
  const options = fc.record(
    {
      missing: fc.constantFrom('fill', 'drop', 'multiple'),
      interactions: fc.boolean(),
      squares: fc.boolean(),
      lags: fc.nat(1),
    },
    { requiredKeys: [] },
  );
  let fitted = 0;
  const property = fc.property(
    fc.oneof(fc.uint8Array({ maxLength: 200 }), soup, damaged),
    options,
    (content, design) => {
      try {
        scoped(() => {
          const table = read(content);
          const prepared = prepare(table, { response: table.columns[0]?.name ?? '', design, seed: 1 });
          const { x, y } = prepared.imputations?.design(0) ?? prepared.design;
          expect([...x.values, ...y].every(Number.isFinite)).toBe(true);
          fitted++;
        });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    },
  );
  holds(property, 1500);
  expect(fitted).toBeGreaterThan(10);
});

test('numbers equal Number() to the last bit', () => {
  const random = new Random(1, 'numbers');
  const digits = (count) => Array.from({ length: count }, () => random.integer(10)).join('');
  const forms = [
    () => String(random.normal() * 10 ** (random.integer(50) - 25)),
    () => random.normal().toFixed(random.integer(22)),
    () => random.normal().toExponential(random.integer(20)),
    () => `${digits(random.integer(12))}.${digits(1 + random.integer(12))}`,
    () => `-${digits(1 + random.integer(21))}`,
    () => `+${digits(1 + random.integer(19))}E${random.integer(60) - 30}`,
    // Exactly halfway between two doubles, and just to either side.
    () => `${2 ** 52 + random.integer(1e9)}.${['5', '500', '499', '501'][random.integer(4)]}`,
  ];
  const edges = '-0 -0.000 5. .5 134217727 134217728 9007199254740993 5e-324 1.7976931348623157e308 1e22 1e23'.split(
    ' ',
  );
  const texts = [...edges, ...Array.from({ length: 70_000 }, (_, i) => forms[i % forms.length]())];
  const wrong = (values) => texts.filter((each, i) => !Object.is(values[i], Number(each)));
  expect(wrong(contents(`x,k\n${texts.map((each) => `${each},1\n`).join('')}`).x)).toEqual([]);
  expect(wrong(contents(`x;k\n${texts.map((each) => `${each.replace('.', ',')};1\n`).join('')}`).x)).toEqual([]);
});

test('a packed value comes back as it was', () => {
  const decimal = fc.tuple(fc.integer(), fc.nat(14)).map(([whole, places]) => Number(`${whole}e-${places}`));
  const property = fc.property(fc.oneof(fc.double(), decimal), (value) => {
    if (pack(value) !== LONG) expect(unpack(pack(value))).toBe(value);
  });
  holds(property, 2000);
});
