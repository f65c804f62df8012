import { useState } from 'preact/hooks';
import type { FamilyDescription, MethodDescription } from '../../src/model/catalogue';
import type { FitState } from '../../src/model/protocol/panel';
import type { FitRequest, View } from '../../src/model/request';
import { asksTheSame, describedFamily, methodOf, withoutPoint } from '../../src/presentation/choices';
import { post } from '../host';

/** The request as the controls show it, which the Fit button sends. */
export interface Draft {
  request: FitRequest;
  method?: MethodDescription;
  /** Absent where it is left to the response. */
  family?: FamilyDescription;
  /** The controls ask for something other than the result on show. */
  pending: boolean;
  /** The method is that of the result, so a change of view takes effect at once. */
  live: boolean;
  edit(request: FitRequest): void;
  changeView(view: View): void;
  submit(): void;
}

export function useDraft({ request: asked, attempts, recipe, methods, families }: FitState): Draft {
  const [edited, setEdited] = useState<{ attempts: number; request: FitRequest }>();
  // Edits last until the extension is asked for another fit, from here or by a command.
  const own = edited?.attempts === attempts ? edited.request : asked;
  const method = methodOf(methods, own);
  const live = recipe !== null && method?.id === recipe.request.method;
  const request = live ? { ...own, view: recipe.request.view } : own;
  const edit = (next: FitRequest): void => setEdited({ attempts, request: next });
  return {
    request,
    method,
    family: describedFamily(families, request),
    pending: recipe !== null && !asksTheSame(request, recipe.request),
    live,
    edit,
    changeView: (view) => (live ? post({ type: 'view', view }) : edit({ ...request, view })),
    submit: () => post({ type: 'fit', request: withoutPoint(request) }),
  };
}
