// Installs the package as users do. It builds twice and needs npm's registry, so .ci/run calls it apart from `npm test`.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { listFiles, PackageManager } from '@vscode/vsce';
import { afterAll, expect, test } from 'vitest';
import { EXAMPLES, execute, REQUIRING, runIn, typeErrors } from '../api/consumer';

const scratch = mkdtempSync(join(tmpdir(), 'sparsefit-install-'));
afterAll(() => rmSync(scratch, { recursive: true }));

async function archive() {
  const { stdout } = await execute('npm', ['pack', '--silent', '--pack-destination', scratch]);
  return join(scratch, stdout.trim().split('\n').at(-1));
}

/** A repository of the files as they stand, committed or not, with nothing built. */
async function gitUrl() {
  const cwd = join(scratch, 'repository');
  const { stdout } = await execute('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of stdout.split('\0').filter(existsSync)) cpSync(file, join(cwd, file));
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  for (const words of [['init'], ['add', '.'], [...author, 'commit', '-qm', 'Test']])
    await execute('git', words, { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

test.each([
  ['archive', archive],
  ['git', gitUrl],
])('installed from its %s, the library, its types and the command work', async (name, source) => {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{}');
  await execute('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', await source()], { cwd });
  expect(readdirSync(join(cwd, 'node_modules')).filter((entry) => !entry.startsWith('.'))).toEqual(['sparsefit']);

  for (const { code, printed } of EXAMPLES) expect(await runIn(cwd, 'example.mjs', code)).toBe(printed);
  expect(await runIn(cwd, 'required.cjs', REQUIRING)).toBe('true 442\n');
  expect(await typeErrors(cwd, { lib: ['es2020'], examples: false })).toBe('');
  expect(await typeErrors(cwd, { lib: ['es2022', 'dom'], examples: true })).toBe('');

  // A batch always sends for its threads.
  const batch = ['batch', 'diabetes.csv', '--responses', 'y,bmi', '--out', 'scan', '--threads', '2'];
  const { stderr } = await execute(join(cwd, 'node_modules/.bin/sparsefit'), batch, { cwd });
  expect(stderr).toContain('Fitted 2 of 2 responses.');
});

test('the extension holds its own programs, and neither the library nor the command', async () => {
  const files = await listFiles({ packageManager: PackageManager.None });
  expect(files.filter((file) => /^dist\/[^/]*\.[jt]s$/.test(file)).sort()).toEqual(
    ['engine', 'extension', 'supervisor', 'watchdog', 'worker'].map((name) => `dist/${name}.js`),
  );
});
