import type { Variable } from '../../src/model/result';
import { rankVariables, standardisedEstimate } from '../../src/presentation/ranking';
import type { Order } from '../controls/grid';

const alphabet = new Intl.Collator('en', { numeric: true });

/** A heading sorts one way, then the other, and then gives back the usual order. Names start from A, numbers from the top. */
export function nextOrder(order: Order | undefined, column: string): Order | undefined {
  const firstWay = column !== 'variable';
  if (order?.column !== column) return { column, descending: firstWay };
  return order.descending === firstWay ? { column, descending: !firstWay } : undefined;
}

/** Indices into `variables`. Without an order the selected come first; ties keep that ranking. */
export function orderVariables(
  variables: readonly Variable[],
  order: Order | undefined,
  standardised: boolean,
): number[] {
  const ranked = rankVariables(variables);
  if (!order) return ranked;
  const keys: Record<string, (variable: Variable) => number> = {
    estimate: (variable) => (standardised ? standardisedEstimate(variable) : variable.estimate),
    forest: (variable) => Math.abs(standardisedEstimate(variable)),
    inclusion: ({ inclusion, stability }) => inclusion ?? stability ?? 0,
  };
  const key = keys[order.column];
  const ascending = key
    ? (a: Variable, b: Variable): number => key(a) - key(b)
    : (a: Variable, b: Variable): number => alphabet.compare(a.name, b.name);
  const sign = order.descending ? -1 : 1;
  return ranked.sort((a, b) => sign * ascending(variables[a], variables[b]));
}
