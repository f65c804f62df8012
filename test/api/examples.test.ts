// Programs that import the built package by its name, so it needs `npm run build` first.
import { mkdirSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../engine/files/folder';
import { EXAMPLES, REQUIRING, runIn } from './consumer';

function project() {
  const at = temporaryFolder();
  mkdirSync(at('node_modules'));
  symlinkSync(resolve('.'), at('node_modules/sparsefit'), 'junction');
  return at();
}

test('the page has examples, and each says what it prints', () => {
  expect(EXAMPLES.length).toBeGreaterThan(3);
  expect(EXAMPLES.filter(({ printed }) => printed === '')).toEqual([]);
});

test.each(EXAMPLES)('example %# of the page prints what it says, and exits', async ({ code, printed }) => {
  expect(await runIn(project(), 'example.mjs', code)).toBe(printed);
});

test('`require` and `import` give the same library', async () => {
  expect(await runIn(project(), 'required.cjs', REQUIRING)).toBe('true 442\n');
});
