import { compare } from '../analysis/comparison/compare';
import { describeMethods } from '../analysis/request/catalogue';
import { resolveRequest } from '../analysis/request/resolve';
import type { Table } from '../formats/table';
import type { Comparison } from '../model/comparison';
import type { Data } from '../model/protocol/calls';
import { Refusal } from '../model/refusal';
import type { FitRequest } from '../model/request';
import { usualComparison, withoutPoint } from '../presentation/choices';
import { readData, type Session } from './read';

/** The method that the request names, tunes or gives a rule is always among them. */
function methodsToCompare(request: FitRequest, named: string[] | undefined): string[] {
  const { method, settings, view } = request;
  const resolved = resolveRequest(request).request;
  if (!named) return usualComparison(describeMethods(), resolved);
  const own = resolved.method;
  if (named.includes(own) || !(method ?? settings ?? view?.select)) return named;
  if (method) return [own, ...named];
  throw new Refusal(
    `The settings and the selection rule apply to ${own}, which is not among the methods to compare. Name their method.`,
    [{ name: 'method' }],
  );
}

/** Without `methods`, it compares the request's method with its usual rivals. */
export function compareData(
  data: Data,
  request: FitRequest,
  methods: string[] | undefined,
  session: Session,
): Comparison {
  if (request.view?.intervalLevel !== undefined) {
    throw new Refusal('A comparison has no intervals. Leave their level out.', [{ name: 'intervalLevel' }]);
  }
  const compared = methodsToCompare(request, methods);
  return compareTable(readData(data, request.read, session).table, request, compared, session);
}

/** A point of one fit's path is no point of a fold's, so the request's is passed over. */
export function compareTable(table: Table, request: FitRequest, methods: string[], session: Session): Comparison {
  return compare(table, withoutPoint(request), methods, session);
}
