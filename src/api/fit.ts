import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { analyse, analyseWith, prepareRequest } from '../analysis/fit/analyse';
import type { Analysis } from '../analysis/fit/analysis';
import { describeMethods } from '../analysis/request/catalogue';
import { findMethod, requireCapability, resolveRequest } from '../analysis/request/resolve';
import type { Prepared } from '../data/prepare';
import type { Table } from '../formats/table';
import type { MethodDescription } from '../model/catalogue';
import type { FullResult } from '../model/comparison';
import type { Data } from '../model/protocol/calls';
import type { FitRequest } from '../model/request';
import { readData, type ReadData, type Session } from './read';

export type { Analysis };
export { describeFamilies } from '../families/list';
export { numberFromText } from '../analysis/request/settings';

const MANY_CELLS = 2e7;

/** What is wanted of a fit besides its result. */
export interface Extras {
  sensitivity?: boolean;
  /** A saved model names its data by their hash. */
  hash?: boolean;
}

export interface FittedData {
  /** The caller's to dispose of. */
  analysis: Analysis;
  result: FullResult;
  sha256: string;
}

/** Every method, or the one that `id` names. */
export function listMethods(id?: string): MethodDescription[] {
  return describeMethods().filter((method) => id === undefined || method.id === findMethod(id).id);
}

/** A fit allocates on the kernels' heap, which the collector does not watch, so it would not run in time by itself. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

/** The table goes into a list, because a variable of the caller's would keep it alive throughout the fit. */
function readInto(tables: Table[], ...reading: Parameters<typeof readData>): Omit<ReadData, 'table'> {
  const { table, ...rest } = readData(...reading);
  tables.push(table);
  return rest;
}

/** Reads the data for this one fit. What can be refused without them is refused first. */
export function fitData(data: Data, request: FitRequest, session: Session, extras: Extras = {}): FittedData {
  const { method } = resolveRequest(request);
  if (extras.sensitivity) requireCapability(method, 'prior-sensitivity');
  const tables: Table[] = [];
  const { sha256, readMs } = readInto(tables, data, request.read, session, extras.hash);
  const run = { ...session, readMs };
  // Lets go of the table once the design is built, so that the fit has its memory.
  const makeDesign = (): Prepared => {
    const prepared = prepareRequest(tables.pop() as Table, request, run);
    if (prepared.design.x.values.length > MANY_CELLS) collectGarbage();
    return prepared;
  };
  const analysis = analyseWith(makeDesign, request, run);
  try {
    const result = { ...analysis.result(), sensitivity: extras.sensitivity ? analysis.sensitivity() : undefined };
    return { analysis, result, sha256 };
  } catch (error) {
    analysis.dispose();
    throw error;
  }
}

/** Fits a table that the caller keeps for further fits. */
export function fitTable({ table, readMs }: ReadData, request: FitRequest, session: Session): Analysis {
  return analyse(table, request, { ...session, readMs });
}
