// Places in the shared array by which other threads wake the pool's.

/** Counts replies. */
export const REPLIES = 0;
/** Set when a worker has stopped, to one of the causes below. */
export const DEAD = 1;

export const OUT_OF_MEMORY = 1;
export const CRASHED = 2;

// Places in the array that the threads of one handover share.

/** Counts the rehearsals that went well, and those under way. */
export const REHEARSED = 0;
export const REHEARSING = 1;
/** Set when no more are wanted. */
export const ABANDONED = 2;
