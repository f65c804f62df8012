import type { Design, Labels } from '../../data/design';
import type { Diagnostics } from '../../model/diagnostics';
import { Random } from '../../numerics/random';
import type { Draw, Posterior } from '../../solvers/posterior';

const MOST_MODELS = 10;

/** The models that the draws visit most. One visit says nothing of a model's probability, so it takes two. */
export function topModels(
  { inclusion, draws }: Posterior,
  { kept }: Design,
  labels: Labels,
  blockOf: Int32Array,
): Diagnostics['models'] {
  if (!inclusion) return [];
  // A model is known by the sum of random 42-bit codes of its columns, which is exact in any order.
  const random = new Random(0, 'model codes');
  const codes = new Float64Array(blockOf.length);
  const codeOf = (j: number): number => (codes[j] ||= random.integer(2 ** 21) * 2 ** 21 + random.integer(2 ** 21));
  const visits = new Map<number, { draw: Draw; count: number }>();
  for (const draw of draws) {
    let key = 0;
    for (let a = 0; a < draw.columns.length; a++) key += codeOf(draw.columns[a]);
    const visit = visits.get(key);
    if (visit) visit.count++;
    else visits.set(key, { draw, count: 1 });
  }
  const repeated = [...visits.values()].filter(({ count }) => count > 1).sort((a, b) => b.count - a.count);
  return repeated.slice(0, MOST_MODELS).map(({ draw, count }) => {
    const blocks = [...new Set(draw.columns.map((j) => blockOf[j]).sort())].filter((block) => !kept[block]);
    return { columns: blocks.map((block) => labels.blocks[block]), probability: count / draws.length };
  });
}
