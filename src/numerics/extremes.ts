import { uninitialised, type Matrix, type Vector } from './arrays';
import { scoped } from './heap';
import { kernels } from './kernels';

/** The greatest value, passing over NaN. */
export function greatest({ byteOffset, length }: Vector): number {
  return -kernels.leastSigned(byteOffset, length, -1);
}

/** The least and greatest values, passing over NaN. */
export function rangeOf(values: Vector): [number, number] {
  return [kernels.leastSigned(values.byteOffset, values.length, 1), greatest(values)];
}

/** Each column's least and greatest value in turn, passing over NaN. */
export function columnRanges({ values, rows, columns }: Matrix): Float64Array {
  return scoped(() => {
    const ranges = uninitialised(2 * columns);
    kernels.columnRanges(ranges.byteOffset, values.byteOffset, rows, columns);
    return ranges.slice();
  });
}

/** The places of the `count` largest values above `least`, largest first. Of equal values the earlier comes first. */
export function placesOfLargest(values: Float64Array, count: number, least = -Infinity): number[] {
  const places: number[] = [];
  let bar = least;
  for (let place = 0; place < values.length; place++) {
    if (!(values[place] > bar)) continue;
    let rank = Math.min(places.length, count - 1);
    for (; rank > 0 && values[places[rank - 1]] < values[place]; rank--) places[rank] = places[rank - 1];
    places[rank] = place;
    if (places.length === count) bar = values[places[count - 1]];
  }
  return places;
}
