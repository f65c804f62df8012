// Loads the built extension, so it needs `npm run build` first.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

/** Zod announces itself in a global. Every part of the editor's interface is stood in for by one inert object. */
const SCRIPT = `
  const Module = require('node:module');
  const load = Module._load;
  const inert = new Proxy(function () {}, { get: () => inert, apply: () => inert, construct: () => inert });
  const editor = { window: inert, commands: inert, workspace: {}, EventEmitter: inert };
  Module._load = (name, ...rest) => (name === 'vscode' ? editor : load(name, ...rest));
  const context = { subscriptions: [], globalStorageUri: { fsPath: 'absent' }, asAbsolutePath: String };
  require('./dist/extension.js').activate(context);
  const atActivation = '__zod_globalConfig' in globalThis;
  require('zod');
  console.log(JSON.stringify([context.subscriptions.length > 0, atActivation, '__zod_globalConfig' in globalThis]));
`;

test('activation builds no schema', () => {
  const printed = execFileSync(process.execPath, ['-e', SCRIPT], { encoding: 'utf8' });
  const [activated, zodAtActivation, zodOnceLoaded] = JSON.parse(printed);
  expect({ activated, zodAtActivation, zodOnceLoaded }).toEqual({
    activated: true,
    zodAtActivation: false,
    zodOnceLoaded: true,
  });
});
