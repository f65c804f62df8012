import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/fit/analyse';
import { readTable } from '../../src/formats/read';
import { textSource } from '../../src/formats/source';
import { packedResultSchema } from '../../src/model/protocol/packed';
import { quietContext } from '../../src/numerics/tasks';
import { trial } from '../vscode/support/tables.mjs';

const resultOf = (request) => analyse(readTable(textSource(trial())), request, quietContext(1)).result();

test.each([
  ['a posterior with a factor and a covariate', { response: 'outcome', design: { keep: ['age'] } }],
  ['rate ratios and stability', { response: 'visits', family: 'poisson', method: 'lasso', settings: { stability: 4 } }],
])('packing loses nothing of %s', (_, request) => {
  const result = resultOf(request);
  expect(packedResultSchema.parse(structuredClone(packedResultSchema.encode(result)))).toEqual(result);
});

test('packed variables whose parts disagree are rejected', () => {
  const packed = packedResultSchema.encode(resultOf({ response: 'outcome' }));
  const { numbers, names } = packed.variables;
  for (const damage of [
    { numbers: numbers.slice(1) },
    { numbers: [...numbers] },
    { extras: [{ index: names.length }] },
  ]) {
    expect(packedResultSchema.safeParse({ ...packed, variables: { ...packed.variables, ...damage } }).success).toBe(
      false,
    );
  }
});
