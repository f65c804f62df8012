// Which choices go together, so that the editor offers none that the analysis would refuse.
import type { Capability, FamilyDescription, MethodDescription } from '../model/catalogue';
import type { FamilyId, FitRequest } from '../model/request';

function neededCapabilities({ design }: FitRequest): Capability[] {
  const needed: [Capability, unknown][] = [
    ['keep', design?.keep?.length],
    ['weights', design?.weights !== undefined],
    ['multiple-imputation', design?.missing === 'multiple'],
  ];
  return needed.filter(([, used]) => used).map(([capability]) => capability);
}

/** The methods that have the request's family and can honour its options. */
export function suitableMethods(methods: MethodDescription[], request: FitRequest): MethodDescription[] {
  const needed = neededCapabilities(request);
  return methods.filter(
    ({ families, capabilities }) =>
      (!request.family || families.includes(request.family)) && needed.every((need) => capabilities.includes(need)),
  );
}

/** The method that the request names, or else the default for its family. */
export function methodOf(methods: MethodDescription[], request: FitRequest): MethodDescription | undefined {
  return methods.find(({ id, families }) =>
    request.method ? id === request.method : !request.family || families.includes(request.family),
  );
}

/** Undefined where no family is named, or the catalogue lacks it. */
export function describedFamily(
  families: FamilyDescription[],
  { family }: { family?: FamilyId },
): FamilyDescription | undefined {
  return families.find(({ id }) => id === family);
}

/** Settings, the rule and the point on the path belong to one method, so they are left behind. */
export function withMethod(request: FitRequest, method: string): FitRequest {
  if (method === request.method) return request;
  return { ...request, method, settings: undefined, view: { intervalLevel: request.view?.intervalLevel } };
}

/** `undefined` returns the setting to its default. */
export function withSetting(
  request: FitRequest,
  key: string,
  value: string | number | boolean | undefined,
): FitRequest {
  const others = Object.entries(request.settings ?? {}).filter(([other]) => other !== key);
  return { ...request, settings: Object.fromEntries(value === undefined ? others : [...others, [key, value]]) };
}

/** A refit has a new path, on which an adopted point would mean another model. */
export function withoutPoint(request: FitRequest): FitRequest {
  return { ...request, view: { ...request.view, point: undefined } };
}

/** What a method is compared with, unless the user names others. */
export const USUAL_RIVALS = ['lasso', 'mcp', 'bava-mio'];

/** The request's own method, and then the usual rivals that suit the request. */
export function usualComparison(methods: MethodDescription[], request: FitRequest): string[] {
  const suitable = suitableMethods(methods, request).map(({ id }) => id);
  const own = methodOf(methods, request);
  return [...new Set([...(own ? [own.id] : []), ...USUAL_RIVALS.filter((id) => suitable.includes(id))])];
}

/** The same for any order of keys, for a number and its text, and for an empty list and none. */
function canonical(value: unknown): string {
  if (typeof value !== 'object' || value === null) return value === undefined ? '' : JSON.stringify(String(value));
  const members = Object.entries(value).map(([key, member]) => [key, canonical(member)]);
  const present = members.filter(([, text]) => text !== '');
  return present.length > 0 ? `{${present.sort().join()}}` : '';
}

/** Whether two requests differ in nothing that needs a refit. */
export function asksTheSame(a: FitRequest, b: FitRequest): boolean {
  return canonical({ ...a, view: undefined }) === canonical({ ...b, view: undefined });
}
