// The q-densities as the posterior and the path that the rest of the product reads.
import type { Design } from '../../data/design';
import { range, vector } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { Random } from '../../numerics/random';
import type { Path, PathPoint } from '../../solvers/estimate';
import type { Draw, Posterior } from '../../solvers/posterior';
import { factorOf } from './ascent';
import { hasLaplaceErrors, noiseShape, termInclusion, type Approximation } from './model';

const DRAWS = 4000;

function drawsFrom(q: Approximation, design: Design, random: Random): Draw[] {
  const factor = factorOf(q);
  const noise = vector(q.mean.length);
  const shape = noiseShape(design);
  // Laplace errors of mean size b have variance 2b².
  const varianceRatio = hasLaplaceErrors(design) ? 2 * squared(q.meanError) : 1;
  const width = q.columns.length;
  const [allColumns, allValues] = [new Int32Array(DRAWS * width), new Float32Array(DRAWS * width)];
  let end = 0;
  return range(DRAWS).map(() => {
    for (let a = 0; a < noise.length; a++) noise[a] = random.normal();
    factor.solveUpper(noise);
    const included = q.inclusion.map((w) => random.uniform() < w);
    const start = end;
    for (let a = 1; a <= width; a++) {
      if (q.owners[a] >= 0 && !included[q.owners[a]]) continue;
      allColumns[end] = q.columns[a - 1];
      allValues[end++] = q.mean[a] + noise[a];
    }
    return {
      intercept: q.mean[0] + noise[0],
      sigma: Math.sqrt(varianceRatio * random.inverseGamma(shape, shape / q.noisePrecision)),
      columns: allColumns.subarray(start, end),
      values: allValues.subarray(start, end),
    };
  });
}

/** The distribution of Γβ under q. */
export function posteriorOf(q: Approximation, design: Design, seed: number): Posterior {
  const inclusion = Float64Array.from(design.kept);
  q.blocks.forEach((block, b) => (inclusion[block] = q.inclusion[b]));
  const [mean, sd] = [new Float64Array(design.x.columns), new Float64Array(design.x.columns)];
  q.columns.forEach((j, c) => {
    const a = c + 1;
    const w = termInclusion(q, a);
    mean[j] = w * q.mean[a];
    sd[j] = Math.sqrt(w * q.covariance[a * q.mean.length + a] + w * (1 - w) * squared(q.mean[a]));
  });
  const draws = drawsFrom(q, design, new Random(seed, 'vb'));
  return {
    kind: 'variational',
    inclusion,
    intercept: q.mean[0],
    mean,
    sd,
    ess: null,
    draws,
    convergence: null,
    traces: [],
  };
}

/** The mean of Γβ, on the columns with w ≥ 1/2. */
function pointOf(q: Approximation): PathPoint {
  const terms = range(q.mean.length).filter((a) => a > 0 && termInclusion(q, a) >= 0.5);
  return {
    position: q.logitRho,
    criterion: q.bound,
    intercept: q.mean[0],
    columns: Int32Array.from(terms, (a) => q.columns[a - 1]),
    values: Float64Array.from(terms, (a) => termInclusion(q, a) * q.mean[a]),
  };
}

export function pathOf(fits: Approximation[], chosen: Approximation): Path {
  return {
    parameter: { label: 'logit ρ', log: false },
    criterion: {
      label: 'Lower bound',
      explanation: 'A lower bound on the log evidence for the standardised response. Higher is better.',
    },
    points: fits.map(pointOf),
    chosen: fits.indexOf(chosen),
  };
}
