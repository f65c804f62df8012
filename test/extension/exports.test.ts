import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { analyse } from '../../src/analysis/fit/analyse';
import { describeMethods } from '../../src/analysis/request/catalogue';
import { plainText } from '../../src/extension/escaping';
import { methodsParagraph } from '../../src/extension/export/methods-paragraph';
import { reportHtml } from '../../src/extension/export/report';
import { csvTable, markdownTable } from '../../src/extension/export/tables';
import { describeFamilies } from '../../src/families/list';
import { readTable } from '../../src/formats/read';
import { textSource } from '../../src/formats/source';
import { quietContext } from '../../src/numerics/tasks';
import { describedFamily, methodOf } from '../../src/presentation/choices';
import { table, trial } from '../vscode/support/tables.mjs';

function study(text, asked) {
  const analysis = analyse(readTable(textSource(text)), asked, quietContext(1));
  const { request } = analysis;
  return {
    result: analysis.result(),
    request,
    method: methodOf(describeMethods(), request),
    family: describedFamily(describeFamilies(), request),
    version: '1.2.3',
  };
}

describe('names that mean something in the format', () => {
  const names = ['=1+1', '<script>alert(1)</script>', 'a|b', '[x](y)'];
  const text = table(60, (random) => {
    const values = names.map(() => random.normal());
    const y = values.reduce((sum, value) => sum + value, 0.1 * random.normal());
    return { ...Object.fromEntries(names.map((name, j) => [name, values[j]])), '<b>y': y };
  });
  const hostile = study(text, { response: '<b>y' });

  test('start no formula in the CSV, whose numbers keep every digit', () => {
    const rows = parse([...csvTable(hostile.result)].join(''), { columns: true });
    expect(rows.map(({ variable }) => variable)).toEqual(['(intercept)', "'=1+1", ...names.slice(1)]);
    expect(Number(rows[1].upper)).toBe(hostile.result.variables[0].interval[1]);
  });

  test('add no cell, link or tag to the Markdown', () => {
    const markdown = markdownTable(hostile.result);
    const rows = markdown.split('\n').filter((line) => line.startsWith('|'));
    expect(rows.map((row) => row.split(/(?<!\\)\|/).length)).toEqual(Array(6).fill(7));
    expect(markdown).not.toMatch(/(?<!\\)[<[]/);
  });

  test('add no tag to the report', () => {
    const recipe = { request: hostile.request, sha256: '' };
    const html = reportHtml({
      ...hostile,
      recipe,
      fileName: '<i>.csv',
      command: '<i>',
      figures: [],
      comparison: null,
      sensitivity: null,
    });
    expect(html).not.toMatch(/<script|<b>|<i>/);
    expect(html).toContain('&#60;script&#62;alert(1)');
  });

  test('make no icon or link in the editor', () => {
    expect(plainText('$(zap) [a](command:b)\u001b')).toBe('$\u200b(zap) [a]\u200b(command:b)\\u001b');
  });
});

describe('the methods paragraph', () => {
  test('states what was done to the data', () => {
    const design = { keep: ['age'], weights: 'copies', missing: 'multiple', squares: ['dose'], interactions: [] };
    const paragraph = methodsParagraph(study(trial(), { response: 'outcome', design, seed: 9 }));
    for (const words of [
      'set aside id',
      'adjusted for age',
      'weights in copies',
      'multiple imputation',
      'squares of dose',
      '1.2.3 with seed 9',
    ]) {
      expect(paragraph).toContain(words);
    }
    expect(paragraph).not.toMatch(/products|undefined|null|false\b(?! disc)/);
  });

  test('does not credit a rule with a model that was chosen by hand', () => {
    expect(methodsParagraph(study(trial(), { response: 'outcome' }))).toContain('selected by the rule');
    const paragraph = methodsParagraph(study(trial(), { response: 'outcome', view: { point: 1 } }));
    expect(paragraph).toContain('by hand');
    expect(paragraph).not.toContain('selected by the rule');
  });
});
