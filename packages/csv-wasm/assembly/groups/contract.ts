// What the kernels over groups and their bindings agree on.

// A figure is what is known of one column in one group. It starts as zeros.
/** f64: a count, the value of the kept cell, or the position of the kept row. */
export const FIGURE_VALUE = 0;
/** u32: the offset in the heap of the first bin, or of the kept text. 0 if there is none. */
export const FIGURE_HEAP = 8;
export const FIGURE_BYTES = 16;

// What a figure holds.
export const COUNTS = 0;
export const SUMS = 1;
export const KEEPS_FIRST = 2;
export const KEEPS_LAST = 3;
export const KEEPS_LEAST = 4;
export const KEEPS_MOST = 5;
