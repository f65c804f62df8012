import { expect, test } from 'vitest';
import { applyUpdate } from '../../src/model/protocol/update';
import { recordDifferences, resultDifferences } from '../../src/presentation/differences';
import { analysisOf, byName, records, trial } from '../analysis/tables';

const rows = records(60, trial);
const stored = analysisOf(rows).result();

/** `change` gets the variables by name, and the result. */
function differencesAfter(change) {
  const fresh = structuredClone(stored);
  change(byName(fresh), fresh);
  return resultDifferences(stored, fresh);
}

test.each(['spike-slab', 'horseshoe', 'lasso', 'aris'])(
  'a repeat of %s agrees, however it reached its view',
  (method) => {
    const view = { intervalLevel: 0.8, point: 1 };
    const saved = JSON.parse(JSON.stringify(analysisOf(rows, { method, view }).result()));
    const again = analysisOf(rows, { method });
    expect(resultDifferences(saved, applyUpdate(again.result(), again.update({}, view)))).toEqual([]);
  },
);

test('rounding, wording and timing are no differences', () => {
  const rounded = JSON.parse(JSON.stringify(stored), (_, value) =>
    typeof value === 'number' && !Number.isInteger(value) ? value * (1 + 1e-12) : value,
  );
  expect(resultDifferences(stored, { ...rounded, summary: 'Other words.', timing: {} })).toEqual([]);
});

test('the selection and the largest moves are named, whatever the units', () => {
  const { dose, b } = byName(stored);
  const sentences = differencesAfter(({ dose: dropped, b: added, c }) => {
    Object.assign(dropped, { selected: false, estimate: 0, inclusion: 0.4 });
    Object.assign(added, { selected: true, estimate: 0.2, inclusion: b.inclusion + 0.5 });
    // Large in the file's units, and slight in standardised ones.
    c.estimate = 50;
  });
  expect(sentences).toEqual([
    'The new fit also selects b, and no longer selects dose.',
    'Inclusion probabilities move by up to 0.6 (dose, from >0.99 to 0.40).',
    `The estimate that moves most is that of dose, from ${Number(dose.estimate.toPrecision(3))} to 0.`,
  ]);
});

test.each([
  [({ dose }) => (dose.estimate *= 1.0001), /estimate .* dose, from (\S+) to (?!\1\.$)/],
  [({ dose }) => (dose.interval[1] *= 1.01), /upper limit .* dose/],
  [({ c }) => (c.mean += 10), /posterior mean .* c,/],
  [(_, result) => (result.intercept += 0.01), /change in the intercept/],
  [(_, result) => result.path.points.pop(), /change in the path/],
  [(_, result) => (result.path.traces[0].estimates[1] += 1), /change in the path/],
  [(_, result) => result.variables.pop(), /change in the list of variables/],
  [(_, result) => result.credibleSets.push({ columns: ['b', 'c'], probability: 0.96, purity: 0.9 }), /credible sets/],
])('a lesser change is still told: %#', (change, sentence) => {
  expect(differencesAfter(change)).toEqual([
    'The new fit selects the same variables.',
    expect.stringMatching(sentence),
  ]);
});

test("a batch's record is compared on the variables that it kept", () => {
  const effects = stored.variables
    .filter(({ selected }) => selected)
    .map(({ name, ...rest }) => ({ variable: name, ...rest }));
  expect(recordDifferences({ ...stored, effects }, stored)).toEqual([]);
  expect(recordDifferences({ ...stored, effects: effects.slice(1) }, stored)).toEqual([
    'The new fit also selects dose.',
  ]);
});
