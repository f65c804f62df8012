// Every search for correlated columns is in this folder. They are three, since each must promise something else:
//
//   nearest.ts     compares a few columns with all the others, exactly, at a pass over X for each.
//   pairs.ts       pairs every column, where that many passes would cost too much. Its hashing can miss a pair.
//   duplicates.ts  never misses an exact copy, and is cheap enough to run before every fit, but sees no looser pair.
//
// blocks.ts searches nothing: it measures correlation among a few blocks, which may be factors.

/** The absolute correlation at which columns begin to count, by purpose. */
export const CORRELATION = {
  /** A column may be carrying the other's signal, so a chain tries to swap them. Swaps that fail are soon tried less. */
  swap: 0.5,
  /** The least between any two members of a credible set, as in susieR. Looser columns are not one finding. */
  credibleSet: 0.5,
  /** A pair is listed, in case its difference matters. Signatures tell little below this, and chance pairs abound. */
  pair: 0.6,
  /** Two columns can trade their coefficients with so little change to the fit that the move is often accepted. */
  exchange: 0.8,
  /** A column joins a credible set even if the draws do not show it avoiding the others, as among many it would not. */
  standIn: 0.9,
  /** A signal spreads evenly over such columns, however many, so a chain needs swaps with far more of them. */
  wideSwap: 0.98,
  /** The columns are one signal, even where a generous prior often has them in the model together. */
  sameSignal: 0.99,
  /** The user is warned: from here a bounded slab cannot reach the coefficients that their difference would need. */
  duplicate: 0.999,
  /** The columns differ by rounding error alone. */
  identical: 1 - 1e-9,
};
