// What a project that depends on Sparsefit does with it, however the package came there.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

export const execute = promisify(execFile);

/** Each example of the library's page, and what the comments after its `console.log`s say that it prints. */
export const EXAMPLES = [...readFileSync('docs/library.md', 'utf8').matchAll(/^```js\n([^]*?)^```/gm)].map(
  ([, code]) => ({
    code,
    printed: [...code.matchAll(/console\.log\(.*\); \/\/ (.*\n)/g)].map(([, line]) => line).join(''),
  }),
);

/** What a program prints. It has to exit by itself. */
export async function runIn(project, name, code, flags = []) {
  cpSync(join(project, 'node_modules/sparsefit/media/samples'), project, { recursive: true });
  writeFileSync(join(project, name), code);
  const { stdout, stderr } = await execute(process.execPath, [...flags, name], { cwd: project });
  return stdout + stderr;
}

export const REQUIRING = `
  const library = require('sparsefit');
  Promise.all([import('sparsefit'), library.fit('diabetes.csv', { response: 'y' })]).then(([imported, { result }]) =>
    console.log(imported.Refusal === library.Refusal, result.data.rows),
  );
`;

/** An expected error that does not come is an error, so a type that had become `any` fails here. */
const TYPED = `
  import { fit, Refusal, type FitResult } from 'sparsefit';
  export async function use(refusal: Refusal): Promise<FitResult> {
    const model = await fit({ y: new Float32Array(3), site: ['a', null, 'b'] }, { response: 'y', missing: 'fill' });
    const interval: [number, number] | null = model.result.variables[0].interval;
    // @ts-expect-error
    const inclusion: number = model.result.variables[0].inclusion;
    // @ts-expect-error
    const lower: string = (await model.predict('new.csv')).rows[0].lower;
    // @ts-expect-error
    const name: number = refusal.options[0].name;
    // @ts-expect-error
    await fit('a.csv', { response: 'y', missing: 'guess' });
    // @ts-expect-error
    await fit('a.csv', {});
    return model.result;
  }
`;

/** What strict `tsc` says of a module of each kind, with no types installed but the package's. */
export async function typeErrors(project, { lib, examples }) {
  const sources = { 'typed.mts': TYPED, 'typed.cts': TYPED };
  if (examples) EXAMPLES.forEach(({ code }, index) => (sources[`example-${index}.mts`] = code));
  for (const [name, code] of Object.entries(sources)) writeFileSync(join(project, name), code);
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', lib, types: [], skipDefaultLibCheck: true };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: Object.keys(sources) }));
  const tsc = resolve('node_modules/typescript/bin/tsc');
  return execute(process.execPath, [tsc, '-p', project]).then(
    ({ stdout }) => stdout,
    ({ stdout, message }) => stdout || message,
  );
}
