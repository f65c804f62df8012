import { csv } from './csv';
import type { Format } from './format';

/** Where neither a file's bytes nor its name decide between formats, the earlier is taken. */
export const FORMATS: readonly Format[] = [csv];
