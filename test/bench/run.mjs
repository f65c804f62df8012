// npm run bench -- [PART...] [--runs N] [--data FOLDER]
// A part is speed, memory, kernels, editor or batch, or a word from a row of the speed table, such as "lasso".
import { execFileSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { markdown } from '../reproduce/tables.mjs';
import { installedVersions, repeatFit, runR, SCRATCH, THREADS } from './measure.mjs';
import { races } from './races.mjs';
import { workload } from './workloads.mjs';

const { values: options, positionals: words } = parseArgs({
  options: { runs: { type: 'string', default: '3' }, data: { type: 'string' } },
  allowPositionals: true,
});
const runs = Number(options.runs);
const wanted = (...names) =>
  words.length === 0 || words.some((word) => names.some((name) => name.toLowerCase().includes(word.toLowerCase())));

const HARNESS = ['jsonlite', 'data.table'];
const versions = installedVersions([...new Set([...HARNESS, 'posterior', ...races.map(([, , peer]) => peer)])]);
const canRun = (peer) =>
  [...HARNESS, peer, ...(peer === 'bayesreg' ? ['posterior'] : [])].every((name) => versions[name]);
const askR = (data, job) => runR('test/bench/peers.R', { ...data, runs, ...job });

const figure = (value) => Number(value.toPrecision(value >= 100 ? 3 : 2)).toLocaleString('en');
const megabytes = (bytes) => Math.round(bytes / 1e6).toLocaleString('en');

function speedRow([work, name, peer, target, race]) {
  const data = workload(name, options.data);
  console.error(`${work}, ${data.label}`);
  const { ours, rate, theirs, peerRate, agrees, agreement } = race(
    data,
    (job) => (canRun(peer) ? askR(data, job) : null),
    runs,
  );
  const unit = rate ? '/s' : ' s';
  const figures = (rate ?? ours.seconds).map((value) => figure(value) + unit);
  if (!theirs) return [work, data.label, peer, 'not installed', ...figures, '', '', `${target}×`, ''];
  if (!agrees) process.exitCode = 1;
  const ratios = (rate?.map((value) => value / peerRate) ?? ours.seconds.map((value) => theirs.seconds / value)).map(
    (ratio) => `${figure(ratio)}×`,
  );
  return [
    work,
    data.label,
    peer,
    figure(peerRate ?? theirs.seconds) + unit,
    ...figures,
    ...ratios,
    `${target}×`,
    agrees ? agreement : `DISAGREES: ${agreement}`,
  ];
}

function memoryRows(name) {
  const data = workload(name);
  return ['spike-slab', 'lasso'].map((method) => {
    console.error(`Memory, ${name}, ${method}`);
    const { result, seconds, peakBytes } = repeatFit(data, ['--method', method], 1);
    const design = 8 * result.data.rows * result.variables.length;
    const times = [result.timing.readMs / 1000, seconds[1]].map((value) => `${figure(value)} s`);
    return [name, method, ...times, ...[design, peakBytes, 2 * design + 200e6].map(megabytes)];
  });
}

async function kernelRows() {
  const outfile = resolve(SCRATCH, 'kernels.mjs');
  buildSync({ entryPoints: ['test/bench/kernels.ts'], outfile, bundle: true, platform: 'node', format: 'esm' });
  const ours = (await import(pathToFileURL(outfile))).timeKernels();
  const blas = canRun('data.table') ? askR(workload('twenty'), { peer: 'blas' }) : null;
  return [
    ["X'X", 'gram', 1e9],
    ["X'r", 'transposeTimes', 2e6],
  ].map(([label, key, operations]) => {
    const speed = (seconds) => figure(operations / seconds / 1e9);
    return [
      label,
      speed(ours[key]),
      ...(blas ? [`${speed(blas[key])} (${blas.library})`, `${Math.round((100 * blas[key]) / ours[key])}%`] : ['', '']),
    ];
  });
}

function editorRows() {
  execFileSync(process.execPath, ['scripts/package.mjs'], { stdio: 'ignore' });
  const printed = execFileSync(process.execPath, ['test/vscode/timings.mjs'], { encoding: 'utf8' });
  const times = JSON.parse(printed.trim().split('\n').at(-1));
  return [
    ['Activation', times.activationMs, 100],
    ['From the menu to the list of columns, activation included', times.listMs, ''],
    ['From choosing the response at once to the drawn diabetes fit', times.drawMs, 1000],
    ['The same, choosing after 1.5 s', times.drawAfterPauseMs, 1000],
    ['Another point on the path', times.pathPointMs, 50],
    ['Cancel', times.cancelMs, 200],
  ];
}

const show = (title, headings, rows) => console.log(markdown({ title, headings, rows }));
const listed = (installed) => Object.entries(versions).filter(([, version]) => Boolean(version) === installed);

console.log(
  `${cpus()[0].model}, ${THREADS} threads, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}. Medians of ${runs} runs.`,
);
console.log(
  `R packages: ${
    listed(true)
      .map((entry) => entry.join(' '))
      .join(', ') || 'none'
  }.`,
);
console.log(
  `Not installed: ${
    listed(false)
      .map(([name]) => name)
      .join(', ') || 'none'
  }.\n`,
);

const chosen = races.filter(([work, , peer]) => wanted('speed', work, peer));
if (chosen.length > 0) {
  const threads = `${THREADS} threads`;
  show(
    'Speed',
    ['Work', 'Data', 'Peer', "Peer's", '1 thread', threads, 'Ratio, 1', `Ratio, ${THREADS}`, 'Target', 'Agreement'],
    chosen.map(speedRow),
  );
}
if (wanted('memory')) {
  const rows = ['wide', 'wide-x10', 'tall', 'tall-x10'].flatMap(memoryRows);
  show('Scale and memory', ['Data', 'Method', 'Read', 'Fit', 'Design, MB', 'Peak, MB', 'Bound, MB'], rows);
}
if (wanted('kernels')) show('Kernels', ['Product', 'Ours, GFLOP/s', "R's BLAS, GFLOP/s", 'Share'], await kernelRows());
if (wanted('batch')) execFileSync(process.execPath, ['test/bench/batch.mjs'], { stdio: 'inherit' });
if (wanted('editor')) show('Editor', ['Action', 'Milliseconds', 'Target'], editorRows());
