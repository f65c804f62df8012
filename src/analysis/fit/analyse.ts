import { prepare, type Prepared } from '../../data/prepare';
import type { Table } from '../../formats/table';
import type { FitRequest } from '../../model/request';
import { Arena } from '../../numerics/heap';
import { resolveRequest } from '../request/resolve';
import { fittedParameters } from '../result/parameters';
import { Analysis, type RunContext } from './analysis';
import { fitPrepared } from './pooling';

/** Fits the design that `makeDesign` returns. The analysis owns whatever that allocates. */
export function analyseWith(makeDesign: () => Prepared, request: FitRequest, run: RunContext): Analysis {
  const { workers, progress, readMs = 0 } = run;
  const start = performance.now();
  const arena = new Arena();
  try {
    return arena.run(() => {
      const prepared = makeDesign();
      const resolved = resolveRequest(request, prepared.design.family);
      const context = { workers, progress, seed: resolved.request.seed };
      const fit = fitPrepared(prepared, resolved.method, resolved.settings, context);
      progress('Selecting');
      const design = { ...prepared.design, parameters: fittedParameters(prepared.design, fit) };
      return new Analysis({ prepared: { ...prepared, design }, resolved, fit, context }, arena, { start, readMs });
    });
  } catch (error) {
    arena.dispose();
    throw error;
  }
}

/** Refuses what it can before it builds the design. */
export function prepareRequest(table: Table, request: FitRequest, { workers, progress }: RunContext): Prepared {
  const { seed } = resolveRequest(request).request;
  return prepare(table, { ...request, seed }, progress, workers);
}

export function analyse(table: Table, request: FitRequest, run: RunContext): Analysis {
  return analyseWith(() => prepareRequest(table, request, run), request, run);
}

/** Fits a design that the caller keeps alive for as long as the analysis. */
export function analysePrepared(prepared: Prepared, request: FitRequest, run: RunContext): Analysis {
  return analyseWith(() => prepared, request, run);
}
