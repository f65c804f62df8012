import { expect, test } from 'vitest';
import { describeMethods } from '../../src/analysis/request/catalogue';
import { suitableMethods, usualComparison } from '../../src/presentation/choices';

test.each([
  [{}, ['spike-slab', 'lasso', 'mcp', 'bava-mio']],
  [{ method: 'mcp', family: 'poisson' }, ['mcp', 'lasso', 'bava-mio']],
  [{ family: 'laplace' }, ['vb']],
])('%j is usually compared among %j', (choices, expected) => {
  const request = { response: 'y', ...choices };
  expect(usualComparison(describeMethods(), request)).toEqual(expected);
  expect(usualComparison(suitableMethods(describeMethods(), request), request)).toEqual(expected);
});
