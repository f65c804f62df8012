// Drives the built child process, so it needs `npm run build` first.
import { resolve } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { pathOnDisk } from '../../src/extension/commands/files';
import { AbsentColumns } from '../../src/extension/fits/absent-columns';
import { Engines } from '../../src/extension/fits/engines';
import { Fit } from '../../src/extension/fits/fit';

vi.mock('vscode', () => ({
  workspace: { textDocuments: [] },
  EventEmitter: class {
    fire() {}
  },
}));

const engines = new Engines(resolve('dist/engine.js'), () => 1);
afterAll(() => engines.dispose());

test('a model saved without its data says so, and its own file is never read as a table', async () => {
  const path = resolve('test/fixtures/format-1.sparsefit.json');
  const { recipe, result } = await engines.once((engine) => engine.call('open', { path }));
  const fit = new Fit('1', new AbsentColumns({ scheme: 'file', path, fsPath: path }), engines, { recipe, result });
  await fit.run(recipe.request);
  expect(fit.state).toMatchObject({
    fileName: 'columns in memory',
    dataState: 'absent',
    frozen: expect.stringContaining('saved without its data'),
    problem: expect.stringContaining('write them to a CSV'),
    outline: null,
    result,
  });
  expect(() => pathOnDisk(fit.data, 'A command')).toThrow(/this model has none/);
});
