import { describe, expect, test } from 'vitest';
import { spikeSlab } from '../../src/methods/spike-slab';
import { range } from '../../src/numerics/arrays';
import { inlineWorkers } from '../../src/numerics/tasks';
import { completed } from '../../src/selection/completion';
import { rankByInclusion } from '../../src/selection/nested';
import { Projector } from '../../src/selection/projector';
import { Selector } from '../../src/selection/selector';
import { problem, runMethod } from '../problems';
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

test.each([
  [8, 0.15],
  [3, 0.3],
])('under %d peaks the selection predicts, and any stand-in in it is announced', (peaks, width) => {
  const result = analysisOf(spectra(40, 200, peaks, width), { settings: { draws: 4000 } }).result();
  const chosen = result.variables.filter(({ selected }) => selected);
  const leads = result.credibleSets.map(({ columns }) => columns[0]);
  const standIns = chosen.filter(({ name, inclusion }) => inclusion < 0.5 && !leads.includes(name));
  expect(result.explained).toBeGreaterThan(0.75);
  expect(chosen.length).toBeLessThanOrEqual(4);
  expect(codesOf(result).includes('stand-ins')).toBe(standIns.length > 0);
});

describe('a contrast between two bands of 30 near copies', () => {
  const half = (j) => Math.floor(j / 30);
  const design = problem({
    rows: 60,
    beta: range(60).map((j) => (j === 0 ? 7 : j === 30 ? -7 : 0)),
    copies: [[0, 30, 0.99], ...range(60).flatMap((j) => (j % 30 ? [[30 * half(j), j, 0.999_999]] : []))],
    noise: 0.4,
  });
  const { posterior } = runMethod(spikeSlab, design, { draws: 2000 });
  const { inclusion } = posterior;
  const projector = new Projector(design, posterior);
  const ranked = rankByInclusion(inclusion, design.kept);
  const projection = { design, posterior, ranked, inclusion, onto: (blocks) => projector.onto(blocks) };

  test.each([[[]], [[3]], [[40]]])('is completed from %j with one column of each band', (model) => {
    expect(completed(projection, model).map(half).sort()).toEqual([0, 1]);
  });

  test('is left as it is when it has both', () => {
    expect(completed(projection, [3, 40])).toEqual([3, 40]);
  });

  test('is left out by the median probability model, which says so', () => {
    const { estimate, warnings } = new Selector(design, posterior, inlineWorkers).select('mpm', 0.1);
    expect(estimate.columns).toHaveLength(0);
    expect(codesOf({ warnings })).toEqual(['signal-left-out']);
  });
});
