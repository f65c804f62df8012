import { selectColumns } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import { lasso } from './penalties';
import { sampleOf, type Regression } from './sample';
import { Solver, type Solution } from './solver';

/** The unpenalised fit on the listed columns. One that depends on the others is left out. */
export function project(data: Regression, columns: ArrayLike<number>): Solution {
  return scoped(() => {
    const sample = sampleOf({ ...data, x: selectColumns(data.x, columns), gram: null });
    const solution = new Solver(sample, new Float64Array(columns.length)).solve(lasso(Infinity));
    return { ...solution, columns: solution.columns.map((a) => columns[a]) };
  });
}
