// Compiles src/numerics/assembly/ into one module, and writes it with its types as src/numerics/generated/kernels.ts.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'src/numerics/assembly';
const OUTPUT = 'src/numerics/generated/kernels.ts';
/** Every function that another file exports is a kernel. */
const BUILDING_BLOCKS = ['elementary.ts', 'lanes.ts'];
/** With SPARSEFIT_PROFILE set, the kernels keep their names, for `node --cpu-prof` to show. */
const FLAGS =
  (process.env.SPARSEFIT_PROFILE ? '--debug ' : '') +
  '-O3 --converge --enable simd,threads --importMemory --sharedMemory --initialMemory 2 --maximumMemory 65536 --runtime stub --noAssert --use abort=';

function exportsOf(source) {
  return [...source.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(([, name, list, result]) => {
    const parameters = [...list.matchAll(/(\w+):/g)].map(([, parameter]) => `${parameter}: number`);
    return { name, type: `(${parameters.join(', ')}) => ${result === 'void' ? 'void' : 'number'}` };
  });
}

export async function buildKernels() {
  const files = readdirSync(FOLDER)
    .filter((name) => name.endsWith('.ts'))
    .sort();
  const sources = files.map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8').replaceAll('\r\n', '\n'));
  const stamp = `// Generated from ${FOLDER}, ${createHash('sha1')
    .update(FLAGS + sources.join())
    .digest('hex')}`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(stamp)) return;

  const kernels = sources.map((source, i) => (BUILDING_BLOCKS.includes(files[i]) ? [] : exportsOf(source)));
  const entries = files.filter((_, i) => kernels[i].length > 0).map((name) => `${FOLDER}/${name}`);
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main([...entries, ...FLAGS.split(' '), '--outFile', 'kernels.wasm'], {
    writeFile: (name, contents) => void (name.endsWith('.wasm') && (binary = Buffer.from(contents))),
  });
  if (error) throw new Error(stderr.toString());

  const members = kernels.flat().map(({ name, type }) => `  ${name}: ${type};\n`);
  mkdirSync('src/numerics/generated', { recursive: true });
  writeFileSync(
    OUTPUT,
    `${stamp}\nexport interface Kernels {\n${members.join('')}}\nexport const binary: string = '${binary.toString('base64')}';\n`,
  );
}
