// npm run accuracy -- [peers|calibration|imputation|pairs] [--design WORD] [--replicates N]
// The untouched default against the R packages on the same samples, its calibration, multiple imputation, and the
// search for correlated pairs.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { installedVersions, runR, SCRATCH } from '../bench/measure.mjs';
import { csvLines, fit } from '../reproduce/engine.mjs';
import { averageOver, drawSample, linearPredictor, list, recovery, replicateOf } from '../reproduce/simulation.mjs';
import { markdown } from '../reproduce/tables.mjs';
import { designs } from './designs.mjs';
import { studyImputation } from './imputation.mjs';

const PEERS = {
  glmnet: ['cv.glmnet', 'cv.glmnet 1-SE'],
  ncvreg: ['cv.ncvreg'],
  varbvs: ['varbvs'],
  susieR: ['susieR'],
};
const TEST_ROWS = 500;

const { values: options, positionals: parts } = parseArgs({
  options: { replicates: { type: 'string' }, design: { type: 'string', default: '' } },
  allowPositionals: true,
});

function peerEstimates(samples, family, packages) {
  if (packages.length === 0) return samples.map(() => ({}));
  const files = samples.map((sample, r) => {
    writeFileSync(`${SCRATCH}/sample-${r}.csv`, [...csvLines(sample)].join(''));
    return `${SCRATCH}/sample-${r}.csv`;
  });
  const effects = samples[0].population.beta.filter(Boolean).length;
  const asEstimate = ([name, [intercept, ...beta]]) => [name, { intercept, beta }];
  return runR('test/accuracy/peers.R', { files, family, effects, packages }).map((fits) =>
    Object.fromEntries(Object.entries(fits).map(asEstimate)),
  );
}

/** For each method, the mean F1 and the mean squared error of the linear predictor on new rows. */
function scores(family, design, packages, replicates) {
  const samples = list(replicates, (r) => replicateOf(design, r + 1));
  const peers = peerEstimates(samples, family, packages);
  return averageOver(replicates, (number) => {
    const { population } = samples[number - 1];
    const { x } = drawSample(population, TEST_ROWS);
    const score = (estimate) => ({
      f1: recovery(population, estimate).f1,
      error:
        x.reduce((sum, row) => sum + (linearPredictor(row, estimate) - linearPredictor(row, population)) ** 2, 0) /
        TEST_ROWS,
    });
    const estimates = { Sparsefit: fit(samples[number - 1], { family }), ...peers[number - 1] };
    return Object.fromEntries(Object.entries(estimates).map(([name, estimate]) => [name, score(estimate)]));
  });
}

function comparePeers(replicates) {
  const versions = installedVersions(['jsonlite', 'data.table', ...Object.keys(PEERS)]);
  const packages = Object.keys(PEERS).filter((name) => versions[name] && versions.jsonlite && versions['data.table']);
  console.log(
    `${Object.entries(versions)
      .map(([name, version]) => `${name} ${version ?? 'is not installed'}`)
      .join(', ')}.\n`,
  );
  const methods = ['Sparsefit', ...packages.flatMap((name) => PEERS[name])];
  const results = designs
    .filter(([name]) => name.includes(options.design))
    .map(([name, family, design]) => {
      console.error(name);
      return [name, scores(family, design, packages, replicates)];
    });
  const table = (title, key, best, format) => {
    const row = ([name, byMethod]) => {
      const winner = format(best(...Object.values(byMethod).map((score) => score[key])));
      const cells = methods.map((method) => (byMethod[method] ? format(byMethod[method][key]) : ''));
      return [name, ...cells.map((cell) => (cell === winner ? `**${cell}**` : cell))];
    };
    console.log(
      markdown({
        title: `${title}, ${replicates} replicates`,
        headings: ['Design', ...methods],
        rows: results.map(row),
      }),
    );
  };
  table('F1 of the selection', 'f1', Math.max, (value) => value.toFixed(2));
  table('Prediction error', 'error', Math.min, (value) => value.toPrecision(2));
}

/** A study that calls the engine's own modules. */
function bundled(name) {
  const outfile = resolve(SCRATCH, `${name}.cjs`);
  buildSync({ entryPoints: [`test/accuracy/${name}.ts`], outfile, bundle: true, platform: 'node' });
  return createRequire(import.meta.url)(outfile);
}

function calibrate(replicates) {
  const { calibration } = bundled('calibration');
  const families = ['gaussian', 'binomial', 'poisson', 'negative-binomial'];
  const results = families.map((family) => calibration(family, replicates));
  const cell = ({ stated, realised, error }) => `${realised.toFixed(3)} ± ${error.toFixed(3)} (${stated.toFixed(3)})`;
  const rows = Object.keys(results[0]).map((kind) => [kind, ...results.map((result) => cell(result[kind]))]);
  console.log(
    markdown({ title: `Realised share (stated), ${replicates} data sets`, headings: ['Claim', ...families], rows }),
  );
}

if (parts.length === 0 || parts.includes('peers')) comparePeers(Number(options.replicates ?? 20));
if (parts.length === 0 || parts.includes('calibration')) calibrate(Number(options.replicates ?? 400));
if (parts.length === 0 || parts.includes('imputation'))
  console.log(studyImputation(Number(options.replicates ?? 20), options.design));
if (parts.length === 0 || parts.includes('pairs')) console.log(markdown(bundled('pairs').pairsTable()));
