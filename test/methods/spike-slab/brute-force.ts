// The spike-and-slab posterior from its definition, with a matrix inverse for every model and scale.
import { determinant, inverse, Matrix } from 'ml-matrix';
import { blockOfColumns, columnsOfBlocks } from '../../../src/data/design';
import { range } from '../../../src/numerics/arrays';
import { toRows } from '../../problems';

export function bruteForce(design, slab, logModelPrior) {
  const x = new Matrix(toRows(design.x));
  const y = Matrix.columnVector(Array.from(design.y));
  const [n, p, blocks] = [x.rows, x.columns, design.kept.length];
  const blockOf = blockOfColumns(design.blockStarts);
  const terms = range(2 ** blocks).flatMap((mask) => {
    const members = range(blocks).filter((block) => mask & (1 << block));
    const columns = columnsOfBlocks(design.blockStarts, members);
    if (mask === 0) return [{ members, columns, logWeight: logModelPrior(0) - ((n - 1) / 2) * Math.log(y.dot(y)) }];
    const xs = x.subMatrixColumn(columns);
    const [xx, xy] = [xs.transpose().mmul(xs), xs.transpose().mmul(y)];
    const withinBlocks = new Matrix(
      columns.map((i, a) => columns.map((j, b) => (blockOf[i] === blockOf[j] ? xx.get(a, b) / (n - 1) : 0))),
    );
    return slab.scales.map((scale, i) => {
      const priorPrecision = Matrix.div(slab.kind === 'normal' ? withinBlocks : xx, scale);
      const precision = Matrix.add(xx, priorPrecision);
      const mean = inverse(precision).mmul(xy);
      const residual = y.dot(y) - mean.dot(xy);
      const logWeight =
        logModelPrior(members.length) +
        slab.logPrior[i] +
        0.5 * Math.log(determinant(priorPrecision) / determinant(precision)) -
        ((n - 1) / 2) * Math.log(residual);
      return { members, columns, logWeight, mean, covariance: inverse(precision).mul(residual / (n - 3)) };
    });
  });
  return summarise(terms, p, blocks);
}

function summarise(terms, p, blocks) {
  const peak = terms.reduce((most, term) => Math.max(most, term.logWeight), -Infinity);
  const total = terms.reduce((sum, term) => sum + Math.exp(term.logWeight - peak), 0);
  const [inclusion, mean, second] = [new Float64Array(blocks), new Float64Array(p), Matrix.zeros(p, p)];
  for (const term of terms) {
    const weight = Math.exp(term.logWeight - peak) / total;
    for (const block of term.members) inclusion[block] += weight;
    term.columns.forEach((i, a) => {
      mean[i] += weight * term.mean.get(a, 0);
      term.columns.forEach((j, b) => {
        const product = term.covariance.get(a, b) + term.mean.get(a, 0) * term.mean.get(b, 0);
        second.set(i, j, second.get(i, j) + weight * product);
      });
    });
  }
  const covariance = range(p).map((i) => range(p).map((j) => second.get(i, j) - mean[i] * mean[j]));
  const given = (members) =>
    summarise(
      terms.filter((term) => String(term.members) === String(members)),
      p,
      blocks,
    );
  return { inclusion, mean, covariance, sd: range(p).map((j) => Math.sqrt(covariance[j][j])), given };
}
