import { expect, test } from 'vitest';
import { range } from '../../src/numerics/arrays';
import { scoped } from '../../src/numerics/heap';
import { Random } from '../../src/numerics/random';
import { KIND, LONG, RecordScanner } from '../../src/numerics/records';

/** Every text of up to `length` of these characters. */
const textsOf = (characters, length) =>
  length === 0 ? [''] : ['', ...textsOf(characters, length - 1).flatMap((rest) => characters.map((c) => c + rest))];

// Short numbers before a separator take a faster route than the last cell of a line.
test.each([
  [',', '.'],
  [';', ','],
  ['\t', '.'],
  [',', '\0'],
])('a cell reads the same before %j as at the end of its line, with the mark %j', (separator, mark) => {
  const random = new Random(1, 'cells');
  const digits = (most) => range(random.integer(most + 1)).map(() => random.integer(10));
  const numbers = range(4000).map((i) => [i % 2 ? '-' : '', ...digits(10), i % 3 ? mark : '', ...digits(10)].join(''));
  const texts = [...textsOf([...`-+07 e/:é${mark}`], 4), ...numbers];
  const content = Buffer.from(texts.map((text) => `${text}${separator}${text}${separator}${text}\n`).join(''));
  scoped(() => {
    const marks = new Uint8Array(3).fill(mark.charCodeAt(0));
    const scanner = new RecordScanner({ separator, quote: '"', backslashes: false }, marks, content.length, 1000);
    scanner.bytes.set(content);
    const describe = (cell) =>
      `${scanner.cells[cell]} ${(scanner.cells[cell] & KIND) === LONG ? scanner.long(cell) : scanner.text(cell)}`;
    const rows = [];
    for (let at = { position: 0, line: 1 }; at.position < content.length;) {
      at = scanner.scan(at.position, content.length, at.line);
      for (const r of range(scanner.count))
        rows.push(range(scanner.width(r)).map((j) => describe(scanner.start(r) + j)));
    }
    expect(rows).toHaveLength(texts.length);
    expect(texts.filter((_, r) => rows[r].length !== 3 || new Set(rows[r]).size !== 1)).toEqual([]);
  });
});
