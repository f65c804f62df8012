import { describe, expect, test } from 'vitest';
import { findMethod } from '../../../src/analysis/request/resolve';
import { range } from '../../../src/numerics/arrays';
import { problem, runMethod } from '../../problems';

function outcome(id, design, settings) {
  const { path, warnings } = runMethod(findMethod(id), design, settings);
  const sizes = path.points.map(({ columns }) => columns.length);
  return { size: sizes[path.chosen], largest: Math.max(...sizes), codes: warnings.map(({ code }) => code) };
}

const effects = (width, count) => range(width).map((j) => Number(j < count));

describe.each([
  ['aris', {}],
  ['bava-mio', {}],
  ['lasso', { tuning: 'ebic' }],
])('%s', (id, settings) => {
  test('the cap counts cases', () => {
    const design = problem({ rows: 16, beta: effects(10, 10), noise: 0.2, weights: new Array(16).fill(50) });
    expect(outcome(id, design, settings)).toEqual({ size: 10, largest: 10, codes: [] });
  });

  test('a true model beyond the cap is warned of, and stays off the path', () => {
    const { largest, codes } = outcome(id, problem({ rows: 40, beta: effects(25, 25), noise: 0.1 }), settings);
    expect(largest).toBeLessThanOrEqual(20);
    expect(codes).toEqual(['model-size']);
  });

  test.each([38, 100])('a sparse answer among %i columns that nearly interpolate is not', (width) => {
    const design = problem({ rows: 40, beta: effects(width, 2), noise: 0.3 });
    expect(outcome(id, design, settings).codes).toEqual([]);
  });
});

test('cross-validation that is still improving at the cap is warned of', () => {
  // Every column has an effect and there is hardly any noise, so each further one helps.
  const design = problem({ rows: 40, beta: range(40).map((j) => 0.85 ** j), noise: 0.001 });
  const warned = range(5).map((seed) => {
    const { path, warnings } = runMethod(findMethod('lasso'), design, { relax: 'gauss' }, seed);
    const [chosen, last] = [path.points[path.chosen], path.points.at(-1)].map(({ columns }) => columns.length);
    return { atEnd: chosen >= last, codes: warnings.map(({ code }) => code) };
  });
  expect(warned.some(({ atEnd }) => atEnd)).toBe(true);
  for (const { codes } of warned.filter(({ atEnd }) => atEnd)) expect(codes).toEqual(['model-size']);
});
