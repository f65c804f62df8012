import { mostCorrelated } from '../../data/correlation/nearest';
import type { Sensitivity } from '../../model/comparison';
import type { Diagnostics } from '../../model/diagnostics';
import type { Inspection } from '../../model/inspection';
import type { ResultUpdate } from '../../model/protocol/update';
import { Refusal } from '../../model/refusal';
import type { View } from '../../model/request';
import type { CredibleSet, FitResult, Variable } from '../../model/result';
import type { PredictionModel } from '../../model/stored/prediction-model';
import type { Warning } from '../../model/warning';
import type { Arena } from '../../numerics/heap';
import type { Context } from '../../numerics/tasks';
import { priorSensitivity } from '../checks/sensitivity';
import { buildPredictionModel } from '../prediction/prediction-model';
import { resolveView, type Resolved, type ResolvedView } from '../request/resolve';
import { checkedFinite } from '../result/finite';
import { fitQuality } from '../result/fit-quality';
import { histogram, scatter } from '../result/inspect';
import { parameterDetails } from '../result/parameters';
import { summarise } from '../result/summary';
import { topModels } from '../result/top-models';
import { expectedFalseDiscovery, interceptInFileUnits, VariableTable } from '../result/variables';
import { Choices, type Fitted } from './choices';

export interface RunContext extends Pick<Context, 'workers' | 'progress'> {
  /** How long the file took to read, for the result's `timing`. */
  readMs?: number;
}

/** The selected variables alone, in file order. */
export interface Effects {
  intercept: number;
  variables: Variable[];
  credibleSets: CredibleSet[];
  warnings: Warning[];
}

/**
 * A fit that can be shown under any view with no refit. An absent view is the request's.
 * Results share their unchanged parts with one another, so nobody may write to them.
 */
export class Analysis {
  /** With its method, family and seed filled in. It reproduces this fit. */
  readonly request: Resolved['request'];
  private readonly choices: Choices;
  private readonly table: VariableTable;
  private readonly timing: FitResult['timing'];
  private diagnostics: Omit<Diagnostics, keyof ResultUpdate['diagnostics']> | undefined;

  constructor(
    private readonly fitted: Fitted,
    private readonly arena: Arena,
    { start, readMs }: { start: number; readMs: number },
  ) {
    const { prepared, resolved, fit } = fitted;
    this.request = resolved.request;
    this.choices = new Choices(fitted);
    this.table = new VariableTable(prepared.design, prepared.labels, fit);
    this.timing = { readMs, fitMs: performance.now() - start };
  }

  result(view?: View): FitResult {
    const start = performance.now();
    const { prepared, resolved, fit } = this.fitted;
    const shown = this.resolve(view);
    const variables = this.table.all(shown.intervalLevel).slice();
    const selected = this.selected(shown);
    for (const [index, variable] of selected) variables[index] = variable;
    const { select, fdrLevel, summary, intercept, diagnostics, path, warnings, ...rest } = this.describe(
      shown,
      selected,
    );
    if (!this.diagnostics) {
      this.diagnostics = this.diagnose();
      this.timing.fitMs += performance.now() - start;
    }
    const { method, family, seed } = this.request;
    const settings = Object.entries({ ...resolved.settings, ...fit.resolved }).filter(
      ([, value]) => value !== undefined,
    );
    return {
      format: 1,
      method,
      select,
      fdrLevel,
      family,
      seed,
      settings: Object.fromEntries(settings),
      response: prepared.response,
      summary,
      data: prepared.report,
      intercept,
      variables,
      ...rest,
      credibleSets: this.choices.credibleSets,
      path,
      diagnostics: { ...this.diagnostics, ...diagnostics },
      warnings,
      timing: { readMs: Math.round(10 * this.timing.readMs) / 10, fitMs: Math.round(10 * this.timing.fitMs) / 10 },
    };
  }

  /** What turns the result under one view into that under another. */
  update(from: View, to: View): ResultUpdate {
    const [before, after] = [this.resolve(from), this.resolve(to)];
    const [old, rows] = [this.table.all(before.intervalLevel), this.table.all(after.intervalLevel)];
    const selected = this.selected(after);
    const { path, ...described } = this.describe(after, selected);
    const moved = this.table.drawn.filter((j) => old[j] !== rows[j]);
    const changed = new Set([...moved, ...this.selected(before).keys(), ...selected.keys()]);
    return {
      ...described,
      variables: [...changed].map((index) => ({ index, variable: selected.get(index) ?? rows[index] })),
      path: this.choices.for(before) === this.choices.for(after) ? { chosen: path.chosen } : path,
    };
  }

  /** Far cheaper than a result: it needs no path, no diagnostics and no row for the other variables. */
  effects(view?: View): Effects {
    const shown = this.resolve(view);
    const choice = this.choices.for(shown);
    const intercept = interceptInFileUnits(this.fitted.prepared.design, choice.estimateAt(shown.point));
    return checkedFinite('effects', {
      intercept,
      variables: [...this.selected(shown).values()],
      credibleSets: this.choices.credibleSets,
      warnings: choice.warnings,
    });
  }

  inspect(index: number, view?: View): Inspection {
    const { prepared, fit } = this.fitted;
    const shown = this.resolve(view);
    const rows = this.table.all(shown.intervalLevel);
    if (!(index in rows)) throw new Refusal(`There is no variable ${index}. Choose one from the table.`);
    const variable = this.selected(shown).get(index) ?? rows[index];
    return checkedFinite('inspection', {
      index,
      variable,
      posterior: fit.posterior ? histogram(prepared.design, fit.posterior, index, variable.inclusion) : null,
      scatter: scatter(prepared, index),
      competitors: mostCorrelated(prepared.design, index).map((other) => {
        const { name, inclusion } = rows[other.index];
        return { ...other, name, inclusion };
      }),
      credibleSet: this.choices.credibleSets.find(({ columns }) => columns.includes(variable.column)) ?? null,
    });
  }

  /** For a point estimator this cross-validates the method, to learn how large its errors are. */
  predictor(view?: View): PredictionModel {
    const shown = this.resolve(view);
    const choice = this.choices.for(shown);
    const estimate = choice.estimateAt(shown.point);
    return checkedFinite(
      'predictor',
      buildPredictionModel(this.fitted, estimate, estimate === choice.estimateAt(undefined)),
    );
  }

  /** Takes two more fits. */
  sensitivity(): Sensitivity {
    const { prepared, resolved, fit, context } = this.fitted;
    return checkedFinite('sensitivity', priorSensitivity(prepared, resolved, fit.posterior, context));
  }

  /** Frees the design. Results that were taken stay valid. */
  dispose(): void {
    this.arena.dispose();
  }

  private resolve(view: View = this.request.view): ResolvedView {
    return resolveView(this.fitted.resolved.method, view);
  }

  private selected(view: ResolvedView): Map<number, Variable> {
    return this.table.selected(this.choices.for(view).estimateAt(view.point), view.intervalLevel);
  }

  /** All that depends on the view, apart from the variables. */
  private describe(
    view: ResolvedView,
    selected: Map<number, Variable>,
  ): Omit<ResultUpdate, 'variables'> & Pick<FitResult, 'path'> {
    const { prepared, fit } = this.fitted;
    const { design, labels } = prepared;
    const choice = this.choices.for(view);
    const estimate = choice.estimateAt(view.point);
    const { explained, diagnostics } = fitQuality(design, labels.lines, estimate);
    const discoveries = [...selected.values()].filter(({ kept }) => !kept);
    const isConditional = fit.path?.points.some(({ conditionalSd }) => conditionalSd);
    return checkedFinite('result', {
      select: view.rule,
      fdrLevel: view.rule === 'fdr' ? view.fdrLevel : null,
      summary: summarise(prepared, discoveries.length, explained, this.choices.credibleSets),
      intercept: interceptInFileUnits(design, estimate),
      intervalKind: fit.posterior?.kind ?? (isConditional ? 'conditional' : null),
      intervalLevel: view.intervalLevel,
      explained,
      expectedFalseDiscovery: fit.posterior?.inclusion ? expectedFalseDiscovery(discoveries) : null,
      path: { ...choice.path, chosen: view.point ?? choice.path.recommended },
      diagnostics,
      warnings: choice.warnings,
    });
  }

  private diagnose(): NonNullable<Analysis['diagnostics']> {
    const { design, labels } = this.fitted.prepared;
    const { posterior, details = [] } = this.fitted.fit;
    return checkedFinite('diagnostics', {
      convergence: posterior?.convergence ?? null,
      traces: posterior?.traces ?? [],
      models: posterior ? topModels(posterior, design, labels, this.table.blockOf) : [],
      details: [...parameterDetails(design, posterior), ...details],
    });
  }
}
