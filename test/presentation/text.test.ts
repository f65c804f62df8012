import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinNames, quoteArgument, splitNames } from '../../src/presentation/command-line';
import { csvLine } from '../../src/presentation/csv';
import { jsonChunks } from '../../src/presentation/json-stream';
import { terminalText } from '../../src/presentation/terminal-text';

const awkwardText = fc.string({ unit: fc.constantFrom(...'ab ,;"\'\\\n\r\t=+-@é') });

test('a CSV line reads back as its cells, and none starts as a formula', () => {
  fc.assert(
    fc.property(fc.array(awkwardText, { minLength: 2 }), (cells) => {
      const [read] = parse(csvLine(cells), { record_delimiter: '\n' });
      expect(read).toHaveLength(cells.length);
      read.forEach((cell, c) => {
        expect([cells[c], `'${cells[c]}`]).toContain(cell);
        expect(cell).not.toMatch(/^\s*[=+\-@]/);
      });
    }),
    { seed: 1 },
  );
});

test('negative numbers stay numbers in a CSV', () => {
  expect(csvLine([-1.5e-20, null, true, '-1+1', 'plain'])).toBe("-1.5e-20,,true,'-1+1,plain\n");
});

test('escapes cannot reach the terminal', () => {
  expect(terminalText('a\x1b[2Jb\x9b\u202e\nç')).toBe('a\\u001b[2Jb\\u009b\\u202e\\u000aç');
});

test('streamed JSON is the same JSON', () => {
  const value = {
    long: Array.from({ length: 1234 }, (_, i) => ({ i, absent: undefined })),
    nested: { empty: {}, none: null, absent: undefined, text: 'a\x9b\\\u202e"' },
  };
  const chunks = [...jsonChunks(value)];
  expect(JSON.parse(chunks.join(''))).toEqual(JSON.parse(JSON.stringify(value)));
  expect(chunks.join('')).not.toMatch(/[\x9b\u202e]/);
  expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(JSON.stringify(value).length / 2);
});

test('any list of names survives being one argument', () => {
  fc.assert(
    fc.property(fc.array(awkwardText, { minLength: 1 }), (names) => {
      expect(splitNames(joinNames(names))).toEqual(names);
    }),
    { seed: 1 },
  );
  expect(splitNames('a\\b,c\\,d')).toEqual(['a\\b', 'c,d']);
});

test.each([
  ['--seed', '--seed'],
  ['12', '12'],
  ['0.10', "'0.10'"],
  ['1kb', "'1kb'"],
  ['a,b', "'a,b'"],
  ["it's $x", "'it''s $x'"],
  ['it’s', "'it’’s'"],
  ['$a\x1b"', '"`$a$([char]27)`""'],
])('PowerShell gets %j as %s', (text, quoted) => {
  expect(quoteArgument(text, 'powershell')).toBe(quoted);
});
