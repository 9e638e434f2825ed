/** The exports of assembly/json/index.ts, where each is described. */
export type JsonKernels = object;
