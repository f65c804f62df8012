import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { previewColumns, readTable } from '../../../src/formats/read';
import { Refusal } from '../../../src/model/refusal';
import { allWarnings, contents, messageOf, optionsOf, read, refusalOf, sourceOf } from '../../data/tables';

const CLEAN = { y: [1.5, -2, 3.25], dose: [10, 20, 15], site: ['north', 'south', 'north'] };
const BODY = '1.5,10,north\n-2,20,south\n3.25,15,north\n';
const PLAIN = `y,dose,site\n${BODY}`;
const quoteAll = (quote) => PLAIN.replace(/[^,\n]+/g, `${quote}$&${quote}`);

describe('a file reads as the clean one', () => {
  test.each(
    Object.entries({
      tabs: PLAIN.replaceAll(',', '\t'),
      pipes: PLAIN.replaceAll(',', ' | '),
      'aligned with spaces': PLAIN.replaceAll(',', '   ').replace(/^(?=.)/gm, '  '),
      'spaces after commas': PLAIN.replaceAll(',', ', '),
      'semicolons and decimal commas': PLAIN.replaceAll(',', ';').replaceAll('.', ','),
      'quoted decimal commas': quoteAll('"').replaceAll('.', ','),
      'single quotes': quoteAll("'"),
      'a sep= line': `sep=|\r\n${PLAIN.replaceAll(',', '|')}`,
      'CR line ends': PLAIN.replaceAll('\n', '\r'),
      'doubled line ends': PLAIN.replaceAll('\n', '\r\r\n'),
      'no last line end': PLAIN.trim(),
      'a title': `Trial results\n\n${PLAIN}`,
      'a padded title': `Trial results,,\n,,\n${PLAIN}`,
      'a title with a comma, and metadata': `Trial results, spring\nExported:,2024-03-01\n${PLAIN}`,
      'a title with as many cells, set apart': `Trial, site 2, March\n\n${PLAIN}`,
      'a title with more cells': `Trial, site 2, March, in a, b, c\n${PLAIN}`,
      'another kind of comment': `// by p, q, r\n${PLAIN}`,
      'group headings': `Outcome,Design,\n${PLAIN}`,
      comments: `# made by a, b, c\n# on a Monday\n${PLAIN.replace('-2', '# checked, twice\n-2')}`,
      "NumPy's header": `# ${PLAIN}`,
      'empty rows and columns': `${PLAIN.replaceAll('\n', ',,\n')},,,,\n\n`,
      'an empty first column': PLAIN.replace(/^(?=.)/gm, ','),
      'separators after the rows alone': `y,dose,site\n${BODY.replaceAll('\n', ',\n')}`,
      'a footnote': `${PLAIN}\nSource: our lab,,\n`,
      'a row of totals': `${PLAIN}Total,45,\n`,
      'a repeated header': PLAIN.replace('-2', 'y,dose,site\n-2'),
      "DOS's end mark": `${PLAIN}\x1a`,
      'UTF-8 with a mark': `\ufeff${PLAIN}`,
      'UTF-16': Buffer.from(`\ufeff${PLAIN}`, 'utf16le'),
      'UTF-16 without a mark': Buffer.from(PLAIN, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\ufeff${PLAIN}`, 'utf16le').swap16(),
    }),
  )('%s', (_, content) => {
    expect(contents(content)).toEqual(CLEAN);
    expect(contents(content, read(content).dialect)).toEqual(CLEAN);
  });
});

describe('names', () => {
  test("R's row names and pandas' index get a column", () => {
    expect(contents('"y" "a"\n"r1" 1 2\n"r2" 3 4\n')).toEqual({ V1: ['r1', 'r2'], y: [1, 3], a: [2, 4] });
    expect(contents('"y" "a"\n"1962.25" 1 2\n').y).toEqual([1]);
    expect(contents(',y\n0,1.5\n1,2.5\n')).toEqual({ V1: [0, 1], y: [1.5, 2.5] });
  });

  test('one column is not torn apart', () => {
    expect(contents('site\nNew York\nSan Juan\n')).toEqual({ site: ['New York', 'San Juan'] });
    expect(contents('body mass\n1,5\n2,25\n')).toEqual({ 'body mass': [1.5, 2.25] });
  });

  test('a header that lacks a name is not taken for row names', () => {
    expect(() => read('y,a\n1.25,2,3\n2.75,4,5\n')).toThrow(/Line 2 has 3 cells/);
  });

  test('repeated and blank headings become distinct', () => {
    const table = read('a,a,,a_2,V3\n1,2,3,4,5\n6,7,8,9,0\n');
    expect(table.columns.map(({ name }) => name)).toEqual(['a', 'a_3', 'V3_2', 'a_2', 'V3']);
    expect(messageOf(table.warnings, 'duplicate-names')).toContain('"a_3"');
  });

  test('a file without a header keeps its first row, and says so', () => {
    expect(contents(BODY)).toEqual({ V1: CLEAN.y, V2: CLEAN.dose, V3: CLEAN.site });
    expect(optionsOf(read(BODY).warnings, 'no-header')).toEqual([{ name: 'header', value: 'true' }]);
    expect(read(BODY, { header: true }).columns.map(({ name }) => name)).toEqual(['1.5', '10', 'north']);
  });

  test.each(['y,400,402\n1,2,7\n', 'land,1990,1991,1992\nChad,5,3,9\n', '0,1,2\n0.5,0.1,0.7\n'])(
    'numbers can be names: %j',
    (content) => {
      expect(read(content).dialect.header).toBe(true);
    },
  );
});

describe('code pages', () => {
  test.each([
    ['windows-1252', '4772f6df6520 80', 'Größe €'],
    ['windows-1250', '7769656c6b6f9ce6 20 7369b379', 'wielkość siły'],
    ['windows-1251', 'c2eee7f0e0f1f2', 'Возраст'],
    ['macintosh', '4772 9a a7 65', 'Größe'],
    ['shift_jis', '82 a8 82 a8 82 ab 82 b3 94 4e 97 ee', 'おおきさ年齢'],
  ])('%s is guessed, and the guess is shown', (encoding, hex, name) => {
    const content = Buffer.concat([
      Buffer.from('y,'),
      Buffer.from(hex.replaceAll(' ', ''), 'hex'),
      Buffer.from('\n1,2\n'),
    ]);
    expect(contents(content)).toEqual({ y: [1], [name]: [2] });
    expect(messageOf(read(content).warnings, 'encoding')).toMatch(new RegExp(`Line 1.*${name}`));
    expect(optionsOf(read(content).warnings, 'encoding')).toEqual([{ name: 'encoding' }]);
    expect(read(content, { encoding }).warnings).toEqual([]);
  });

  test('a byte far into the file counts', () => {
    const content = Buffer.from(`y,site\n${'1,a\n'.repeat(100_000)}2,Zürich\n`, 'latin1');
    expect(read(content).columns[1].levels).toEqual(['a', 'Zürich']);
    expect(() => read(content, { encoding: 'utf-8' })).toThrow(/Line 100002 is not UTF-8/);
  });
});

describe('rows', () => {
  test('line numbers count the breaks inside quotes', () => {
    expect([...read('title\ny,a\n1,"x\r\ny"\n\n2,z\n').lines]).toEqual([3, 6]);
  });

  test('a row of units is not the header', () => {
    expect(contents(`y,dose,site\nkg,mg,name\n${BODY}`).y).toEqual([null, ...CLEAN.y]);
  });

  test('a short row is padded, and pointed out', () => {
    const table = read(PLAIN.replace(',south', ''));
    expect(table.columns[2].missing).toBe(1);
    expect(messageOf(allWarnings(table), 'short-rows')).toContain('Line 3');
  });

  test('quotes within text stay text', () => {
    expect(contents('y,a\n1,5" pipe\n2,"Big" Joe\n').a).toEqual(['5" pipe', '"Big" Joe']);
    expect(contents('"y" "a"\n1 "say \\"hi\\""\n').a).toEqual(['say "hi"']);
  });

  test('a preview reads only the start', () => {
    const source = sourceOf(`y,site\n${'1.5,north\n'.repeat(1_000_000)}`);
    let furthest = 0;
    const watched = {
      ...source,
      read: (target, position) => source.read(target, ((furthest = Math.max(furthest, position)), position)),
    };
    expect(previewColumns(watched).map(({ type }) => type)).toEqual(['number', 'factor']);
    expect(furthest).toBeLessThan(source.size / 2);
  });
});

describe('refusals', () => {
  test.each([
    ['', /empty/],
    ['\n ,\n', /empty/],
    ['y,a\n', /no rows/],
    [PLAIN.replace('south', 'south,9'), /Line 3 has 4 cells/],
    ['y,a\n1,5,2,5\n3,5,4,5\n', /Line 2 has 4 cells/],
    [PLAIN.replace('-2', '"-2'), /Line 3 opens a quote/],
    [quoteAll('"').replace('"south"', '"south'), /Line 3 opens a quote/],
    [gzipSync(PLAIN), /gzip/],
    [Buffer.from('PK\x03\x04\x14\0\x06\0[Content_Types].xml', 'latin1'), /xlsx/],
    [Buffer.from(Array.from({ length: 300 }, (_, i) => (i * 37) % 256)), /binary/],
    ['<!DOCTYPE html><html>', /HTML/],
    [`y,a\n1,${'x'.repeat(1_000_001)}\n`, /line 2 is longer than the limit/],
    [`${'a,'.repeat(1_000_001)}\n`, /1,000,000 columns/],
    [`y${',a'.repeat(99_999)}\n${'1,2\n'.repeat(2001)}`, /200,000,000 cells/],
  ])('case %#', (content, message) => {
    expect(() => read(content)).toThrow(message);
    expect(() => read(content)).toThrow(Refusal);
  });

  test('options that cannot be honoured', () => {
    expect(() => read(PLAIN, { encoding: 'klingon' })).toThrow(/klingon/);
    expect(() => read(PLAIN, { types: [{ column: 'Dose', type: 'factor' }] })).toThrow(/Did you mean "dose"/);
  });

  test.each([
    ['y,a\n', {}, [{ name: 'header', value: 'false' }]],
    [PLAIN.replace('south', 'south,9'), {}, [{ name: 'separator' }, { name: 'skip' }]],
    [PLAIN, { encoding: 'klingon' }, [{ name: 'encoding' }]],
    [Buffer.from('y,Größe\n1,2\n', 'latin1'), { encoding: 'utf-8' }, [{ name: 'encoding', value: 'windows-1252' }]],
    [PLAIN, { separator: 'tab', types: [{ column: 'w', type: 'factor' }] }, [{ name: 'separator' }]],
    [PLAIN, { types: [{ column: 'weight', type: 'factor' }] }, [{ name: 'skip' }, { name: 'header', value: 'true' }]],
  ])('case %# names the options that would help', (content, given, options) => {
    expect(refusalOf(() => read(content, given)).options).toEqual(options);
  });

  test('a file that grows while it is read', () => {
    let source = sourceOf(PLAIN);
    const growing = {
      size: source.size,
      read(target, position) {
        // The survey of lines is the first to use the shared heap.
        const count = source.read(target, position);
        if (count === 0 && target.buffer instanceof SharedArrayBuffer) source = sourceOf(PLAIN + BODY.repeat(3));
        return count;
      },
    };
    expect(() => readTable(growing)).toThrow(/changed/);
  });
});
