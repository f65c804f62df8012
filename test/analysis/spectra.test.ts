import { expect, test } from 'vitest';
import { range } from '../../src/numerics/arrays';
import { analysisOf, codesOf, records } from './tables';

/** Every wavelength carries a large baseline, and above it broad peaks. The response is the height of the second peak. */
const spectra = (rows, wavelengths, peaks, width) =>
  records(rows, (random) => {
    const [baseline, unrelated] = [random.normal(), random.normal()];
    const heights = range(peaks).map(() => random.normal());
    const shape = (j, peak) => Math.exp(-(((j / wavelengths - (peak + 0.5) / peaks) / width) ** 2));
    const at = (j) => heights.reduce((sum, height, peak) => sum + 0.15 * height * shape(j, peak), baseline);
    const columns = range(wavelengths).map((j) => [`w${j}`, at(j) + 0.002 * random.normal()]);
    return { ...Object.fromEntries(columns), unrelated, y: heights[1] + 0.4 * random.normal() };
  });

const chosenOf = ({ variables }) => variables.filter(({ selected }) => selected);

test('where credible sets cover both halves of a contrast, their leads are enough', () => {
  const result = analysisOf(spectra(40, 200, 8, 0.15)).result();
  expect(result.explained).toBeGreaterThan(0.75);
  expect(chosenOf(result)).toHaveLength(result.credibleSets.length);
  expect(codesOf(result)).not.toContain('stand-ins');
});

test('where they do not, stand-ins complete a model that predicts, and a warning says so', () => {
  const result = analysisOf(spectra(40, 200, 3, 0.3), { settings: { draws: 4000 } }).result();
  expect(result.explained).toBeGreaterThan(0.75);
  expect(chosenOf(result).length).toSatisfy((size) => size > result.credibleSets.length && size <= 4);
  expect(codesOf(result)).toContain('stand-ins');
});
