// The benchmark's files, written once into its scratch folder.
import { closeSync, existsSync, openSync, renameSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { decouplingDesign, scatteredEffects, snpDesign } from '../reproduce/designs.mjs';
import { Random } from '../reproduce/engine.mjs';
import {
  autoregressiveRows,
  binaryOutcome,
  exchangeableRows,
  linearPredictor,
  list,
  normalNoise,
} from '../reproduce/simulation.mjs';
import { SCRATCH } from './measure.mjs';

/** Effects of either sign and of size 0.5 to 1.5, among columns whose neighbours have correlation 0.5. */
const sparse = (rows, columns, effects, noise) => (random) => ({
  rows,
  beta: scatteredEffects(random, columns, effects, () => Math.sign(random.normal()) * (0.5 + random.uniform())),
  drawRow: autoregressiveRows(random, columns, 0.5),
  respond: normalNoise(random, noise),
});

const DESIGNS = {
  wide: sparse(500, 20_000, 20, 2),
  tall: sparse(50_000, 200, 20, 10),
  'wide-x10': sparse(500, 200_000, 20, 2),
  'tall-x10': sparse(500_000, 200, 20, 10),
  twenty: sparse(200, 20, 5, 3),
  snp: snpDesign,
  correlated: decouplingDesign(2000, 0.95),
  // Stand-ins of the same shape, for when the real files are not at hand.
  leukemia: (random) => ({ ...sparse(38, 7129, 2)(random), respond: (mean) => binaryOutcome(random)(8 * mean) }),
  eye: (random) => ({ ...sparse(120, 200, 5, 1)(random), drawRow: exchangeableRows(random, 200, 0.6) }),
};

const REAL = { leukemia: ['leukemia-train.csv', 'aml'], eye: ['eye.csv', 'trim32'] };

function write(file, population) {
  const out = openSync(`${file}.part`, 'w');
  writeSync(out, `${list(population.beta.length, (j) => `x${j + 1}`)},y\n`);
  for (let i = 0; i < population.rows; i++) {
    const row = population.drawRow();
    row.push(population.respond(linearPredictor(row, population)));
    writeSync(out, `${row.map((value) => Math.round(value * 1e6) / 1e6)}\n`);
  }
  closeSync(out);
  renameSync(`${file}.part`, file);
}

/** `{ label, file, response }`. `dataFolder` may hold the real leukemia and eye data. */
export function workload(name, dataFolder) {
  if (REAL[name] && dataFolder) return { label: name, file: join(dataFolder, REAL[name][0]), response: REAL[name][1] };
  const file = join(SCRATCH, `${name}.csv`);
  if (!existsSync(file)) write(file, DESIGNS[name](new Random(1, name)));
  return { label: REAL[name] ? `${name} (simulated)` : name, file, response: 'y' };
}
