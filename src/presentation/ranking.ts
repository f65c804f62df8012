import type { Variable } from '../model/result';

/** The effect of one standard deviation, by which variables in different units can be compared. */
export const standardisedEstimate = ({ estimate, scale }: Variable): number => estimate * scale;

/** Probabilities above this all read ">0.99", so their order would mean nothing to the eye. */
const ALL_BUT_CERTAIN = 0.995;

const support = ({ inclusion, stability }: Variable): number => Math.min(inclusion ?? stability ?? 0, ALL_BUT_CERTAIN);
const size = ({ estimate, mean, scale }: Variable): number => Math.abs((estimate || (mean ?? 0)) * scale);

/** The selected come before the kept, and those before the rest; support, which is below 1, orders each group. */
const standing = (variable: Variable): number => (variable.kept ? 1 : variable.selected ? 2 : 0) + support(variable);

/** Indices of the wanted variables: the selected first, then the best supported, then those with the largest effect. */
export function rankVariables(
  variables: readonly Variable[],
  wanted: (variable: Variable) => boolean = () => true,
): number[] {
  const indices: number[] = [];
  const [standings, sizes] = [new Float64Array(variables.length), new Float64Array(variables.length)];
  variables.forEach((variable, index) => {
    if (!wanted(variable)) return;
    indices.push(index);
    standings[index] = standing(variable);
    sizes[index] = size(variable);
  });
  return indices.sort((a, b) => standings[b] - standings[a] || sizes[b] - sizes[a]);
}
