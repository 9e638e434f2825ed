/** The exports of assembly/cells/index.ts, where each is described. */
export type CellKernels = object;
