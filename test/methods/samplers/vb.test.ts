import gammaln from '@stdlib/math-base-special-gammaln';
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { standardise } from '../../../src/data/design';
import { vb } from '../../../src/methods/vb';
import { overlap } from '../../../src/methods/vb/accuracy';
import { ascend } from '../../../src/methods/vb/ascent';
import { gibbsPosterior } from '../../../src/methods/vb/gibbs';
import { HUBER_CORNER, LOGIT_GRID, noiseScale } from '../../../src/methods/vb/model';
import { posteriorOf } from '../../../src/methods/vb/posterior';
import { Refusal } from '../../../src/model/refusal';
import { range } from '../../../src/numerics/arrays';
import { gram } from '../../../src/numerics/products';
import { Random } from '../../../src/numerics/random';
import { quietContext } from '../../../src/numerics/tasks';
import { denseCoefficients } from '../../../src/solvers/estimate';
import { problem, runMethod, toRows } from '../../problems';
import { allModels, expectAgreement, invert, Mixture, productsOf } from './exact';

const from = (blocks, logitRho) => ({ blocks, logitRho, noisePrecision: 1000, rowWeights: null });
const logistic = (logit) => 1 / (1 + Math.exp(-logit));

/** Model (1) by enumeration and quadrature over σ². `total` is the evidence, with the intercept's prior density 1. */
function enumeration(design, logitRho) {
  const { xx, xy, yy, freedom } = productsOf(design);
  const exact = new Mixture(design);
  const rho = logistic(logitRho);
  const [step, scale] = [0.02, noiseScale(design, {})];
  for (const model of allModels(design)) {
    const { columns, blocks } = model;
    for (let variance = 0.01; variance < 10; variance *= Math.exp(step)) {
      let logWeight = blocks.length * Math.log(rho) + (design.kept.length - blocks.length) * Math.log(1 - rho);
      logWeight += 0.01 * Math.log(scale / variance) - scale / variance - gammaln(0.01);
      logWeight -= (freedom * Math.log(2 * Math.PI * variance) + Math.log(freedom + 1) + yy / variance) / 2;
      if (columns.length === 0) {
        exact.add(step * Math.exp(logWeight), model);
        continue;
      }
      const precision = xx.selection(columns, columns).div(variance).add(Matrix.eye(columns.length).div(10));
      const { inverse, logDeterminant } = invert(precision);
      const scores = xy.selection(columns, [0]).div(variance);
      const mean = inverse.mmul(scores);
      logWeight += (mean.dot(scores) - logDeterminant - columns.length * Math.log(10)) / 2;
      exact.add(step * Math.exp(logWeight), model, mean.to1DArray(), (a, b) => inverse.get(a, b));
    }
  }
  return exact;
}

describe.each(['gaussian', 'laplace'])('with %s errors', (family) => {
  test('the bound never falls', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const design = problem({
        family,
        seed,
        rows: seed % 2 === 0 ? 40 : 7,
        beta: [0.5, 1, -0.5, 0.3, 0, 0, 0.2, 0],
        rho: 0.6,
        blockStarts: Int32Array.of(0, 1, 3, 4, 5, 7, 8),
        kept: Uint8Array.of(1, 0, 0, 0, 0, 0),
        weights: range(seed % 2 === 0 ? 40 : 7).map((i) => 0.5 + (i % 3) / 2),
      });
      const bounds = [];
      ascend(design, from([1, 2, 3, 4, 5], (seed % 7) - 4), (bound) => bounds.push(bound));
      expect(bounds.length).toBeGreaterThan(2);
      bounds.slice(1).forEach((bound, i) => expect(bound).toBeGreaterThan(bounds[i] - 1e-8));
    }
  });

  test('it ends where (3) to (8), and line 13 of Algorithm 3, hold together', () => {
    const noise = family === 'laplace' ? Math.SQRT1_2 : 1;
    const design = problem({ family, noise, rows: 50, beta: [1, 0.6, -0.7], rho: 0.3, seed: 3 });
    const q = ascend(design, from([0, 1, 2], 0));
    expect(q.blocks).toEqual([0, 1, 2]);
    expect(Math.min(...q.inclusion)).toBeLessThan(0.9999);
    const [x, y] = [new Matrix(toRows(design.x).map((row) => [1, ...row])), Matrix.columnVector([...design.y])];
    const weighted = x.transpose().mmul(Matrix.diag(q.rowWeights ? [...q.rowWeights] : range(50).map(() => 1)));
    const [xx, xy] = [weighted.mmul(x), weighted.mmul(y)];
    const w = Matrix.columnVector([1, ...q.inclusion]);
    const omega = w.mmul(w.transpose()).add(Matrix.diag(w.to1DArray().map((value) => value * (1 - value))));
    const tau = q.noisePrecision;
    const sigma = invert(
      Matrix.mul(xx, omega)
        .mul(tau)
        .add(Matrix.diag([0, 0.1, 0.1, 0.1])),
    ).inverse;
    const mu = sigma.mmul(Matrix.mul(w, xy)).mul(tau);
    const second = mu.mmul(mu.transpose()).add(sigma);
    mu.to1DArray().forEach((value, a) => expect(q.mean[a]).toBeCloseTo(value, 3));
    sigma.to1DArray().forEach((value, i) => expect(q.covariance[i]).toBeCloseTo(value, 4));
    for (const j of [1, 2, 3]) {
      const others = range(4).reduce(
        (sum, l) => sum + (l === j ? 0 : xx.get(j, l) * w.get(l, 0) * second.get(j, l)),
        0,
      );
      const eta = tau * (mu.get(j, 0) * xy.get(j, 0) - others - (xx.get(j, j) * second.get(j, j)) / 2);
      expect(w.get(j, 0)).toBeCloseTo(logistic(eta), 4);
    }
    const squares = range(50).map((i) => {
      const row = x.getRowVector(i);
      const spread = row.mmul(Matrix.mul(omega, second)).dot(row);
      return y.get(i, 0) ** 2 - 2 * y.get(i, 0) * row.dot(Matrix.mul(w, mu)) + spread;
    });
    const misfit = squares.reduce((total, square, i) => total + square * (q.rowWeights?.[i] ?? 1), 0);
    expect((tau * misfit) / 2 / (0.01 + 25)).toBeCloseTo(1, 3);
    q.rowWeights?.forEach((weight, i) =>
      expect(weight * Math.max(Math.sqrt(tau * squares[i]), HUBER_CORNER)).toBeCloseTo(1, 2),
    );
  });

  test('tuning reaches the best bound over every start and every ρ', () => {
    for (let seed = 1; seed <= 3; seed++) {
      const design = problem({ family, seed, rows: 50, beta: [1.5, -1.5, 0, 0.6, 0], rho: 0.85 });
      const grid = LOGIT_GRID.filter((logitRho) => Math.abs(logitRho) < 2 || Math.abs(logitRho + 5) === 10);
      const bounds = allModels(design).flatMap(({ blocks }) =>
        grid.map((at) => ascend(design, from(blocks, at)).bound),
      );
      const { path } = runMethod(vb, design);
      expect(path.points[path.chosen].criterion).toBeGreaterThan(Math.max(...bounds) - 1e-3);
    }
  });

  test('the path’s chosen point is the posterior’s, and its best', () => {
    const { path, posterior, warnings } = runMethod(vb, problem({ family, rows: 80, beta: [1, 0, 0, -0.8, 0, 0] }));
    const chosen = path.points[path.chosen];
    expect([...chosen.columns]).toEqual([0, 3]);
    expect(denseCoefficients(chosen, 6)).toEqual(posterior.mean);
    expect(chosen.criterion).toBe(Math.max(...path.points.map(({ criterion }) => criterion)));
    expect(path.points.map(({ position }) => position)).toEqual(LOGIT_GRID);
    expect(warnings[0].code).toBe('overconfident');
  });
});

test('the bound lies just under the evidence when one model has nearly all of it', () => {
  const design = problem({ rows: 60, beta: [1, 0, -1], rho: 0.4 });
  const gap = Math.log(enumeration(design, -2).total) - ascend(design, from([0, 2], -2)).bound;
  expect(gap).toBeGreaterThan(0);
  expect(gap).toBeLessThan(0.1);
});

test('a stored X’X gives the same answer', () => {
  const design = problem({ rows: 40, beta: [1, 0, -1], rho: 0.4 });
  const [plain, stored] = [design, { ...design, gram: gram(design.x) }].map((each) => ascend(each, from([0, 2], 0)));
  expect(stored.bound).toBeCloseTo(plain.bound, 9);
});

test('draws have the moments of q', () => {
  const design = problem({ rows: 60, beta: [1.5, -1.5, 1], rho: 0.8 });
  const q = { ...ascend(design, from([0, 1, 2], 0)), inclusion: [1, 1, 0.7] };
  const exact = new Mixture(design);
  const covariance = (a, b) => q.covariance[(a + 1) * 4 + b + 1];
  exact.add(0.3, { blocks: [0, 1], columns: [0, 1] }, q.mean.slice(1), covariance);
  exact.add(0.7, { blocks: [0, 1, 2] }, q.mean.slice(1), covariance);
  expectAgreement(design, posteriorOf(q, design, 1), exact, 0.04);
});

test('Laplace errors ignore a wild row, and name its line', () => {
  const clean = problem({ rows: 100, beta: [2, 0, 0], noise: 0.3 });
  const design = standardise({ family: 'laplace', x: clean.x, y: [...clean.y].with(10, 60) });
  const { posterior, warnings, details } = runMethod(vb, design);
  expect(posterior.mean[0] * design.responseScale).toBeCloseTo(1, 1);
  expect(warnings.find(({ code }) => code === 'down-weighted').message).toMatch(/^Line 12 /);
  expect(details[0].rows[0][0]).toBe(12);
});

test('Laplace errors’ draws carry their standard deviation, not their scale', () => {
  const design = problem({ family: 'laplace', rows: 3000, beta: [1] });
  const { draws } = runMethod(vb, design).posterior;
  const sd = (design.responseScale * draws.reduce((total, { sigma }) => total + sigma, 0)) / draws.length;
  expect(Math.abs(sd / Math.SQRT2 - 1)).toBeLessThan(0.05);
});

describe('compare=gibbs', () => {
  test('the sampler matches enumeration', () => {
    const design = problem({ rows: 15, beta: [1, 0.5, -0.5], rho: 0.5, blockStarts: Int32Array.of(0, 1, 3) });
    const gibbs = gibbsPosterior(design, from([0], 3), 200_000, quietContext(1));
    expectAgreement(design, gibbs, enumeration(design, 3), 0.05);
  });

  test('the overlap of two unit normals a distance d apart is 2Φ(-d/2)', () => {
    const random = new Random(1);
    const sample = range(20_000).map(() => random.normal());
    for (const distance of [0, 1, 3]) {
      const density = (x) => Math.exp(-((x - distance) ** 2) / 2) / Math.sqrt(2 * Math.PI);
      expect(Math.abs(overlap(sample, 1, density) - 2 * normalCdf(-distance / 2, 0, 1))).toBeLessThan(0.015);
    }
  });

  test('a clear model is approximated closely', () => {
    const { details } = runMethod(vb, problem({ rows: 200, beta: [1, 0, -1, 0], rho: 0.3 }), { compare: 'gibbs' });
    expect(details[0].rows.map(([name]) => name).slice(2)).toEqual(['x1', 'x3']);
    for (const [, accuracy] of details[0].rows) expect(accuracy).toBeGreaterThan(94);
  });
});

test('settings that cannot apply are refused', () => {
  const small = { rows: 10, beta: [1] };
  expect(() => runMethod(vb, problem(small), { draws: 100 })).toThrow(Refusal);
  expect(() => runMethod(vb, problem({ ...small, family: 'laplace' }), { compare: 'gibbs' })).toThrow(Refusal);
  expect(() => runMethod(vb, problem({ rows: 5, beta: range(2001).map(() => 0) }), { logitRho: 0 })).toThrow(Refusal);
});
