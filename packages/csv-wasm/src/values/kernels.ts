/** The exports of assembly/values/index.ts, where each is described. */
export type ValueKernels = object;
