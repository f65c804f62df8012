import { expect, test } from 'vitest';
import { requireCapability, resolveRequest } from '../../src/analysis/request/resolve';
import { Refusal } from '../../src/model/refusal';

const resolve = (request, family?) => resolveRequest({ response: 'y', ...request }, family);

test('the default method follows the family', () => {
  const defaults = ['gaussian', 'binomial', 'poisson', 'laplace'].map((family) => resolve({}, family).method.id);
  expect(defaults).toEqual(['spike-slab', 'spike-slab', 'spike-slab', 'vb']);
});

test('text becomes the type that a setting declares', () => {
  const { settings } = resolve({ method: 'lasso', settings: { lambda: '1e-2', relax: true, stability: 'true' } });
  expect(settings).toMatchObject({ lambda: 0.01, relax: 'true', stability: 100, alpha: 1 });
});

test('a level among the settings goes to the rule', () => {
  const { request } = resolve({ settings: { level: '0.05' }, view: { select: 'fdr' } });
  expect(request).toMatchObject({ settings: {}, view: { select: 'fdr', fdrLevel: 0.05 } });
});

test.each([
  [{ method: 'magic' }, /no method "magic".*spike-slab/],
  [{ settings: { drawz: '5' } }, /no setting "drawz".*draws/],
  [{ settings: { constructor: '5' } }, /no setting "constructor"/],
  [{ settings: { draws: '' } }, /draws.*a whole number of at least 4\./],
  [{ settings: { draws: '0x10' } }, /draws.*a whole number/],
  [{ settings: { slab: 'flat' } }, /slab.*normal, g, hyper-g or hyper-g-n/],
  [{ settings: { level: '0.1' } }, /rule fdr alone/],
  [{ settings: { level: '10' }, view: { select: 'fdr' } }, /between 0 and 1/],
  [{ method: 'horseshoe', family: 'poisson' }, /cannot fit the poisson family.*spike-slab.*the family gaussian/],
  [{ method: 'horseshoe', view: { select: 'mpm' } }, /mpm needs inclusion probabilities.*bd-is/],
  [{ method: 'lasso', view: { select: 'bd-l1' } }, /needs a posterior.*spike-slab/],
  [{ method: 'lasso', design: { missing: 'multiple' } }, /cannot pool multiple imputations.*spike-slab/],
])('%j is refused with what would work', (request, message) => {
  expect(() => resolve(request)).toThrow(Refusal);
  expect(() => resolve(request)).toThrow(message);
});

test('prior sensitivity is refused for a method with no such prior', () => {
  expect(() => requireCapability(resolve({ method: 'lasso' }).method, 'prior-sensitivity')).toThrow(/spike-slab/);
});
