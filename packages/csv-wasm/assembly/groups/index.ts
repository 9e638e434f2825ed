// The kernels that gather values for each group of rows.
export { keepRows, mergePicks, pickColumn } from "./picks";
export { countColumn, listNumbers, listPresence, mergeSums, sumColumn } from "./sums";
