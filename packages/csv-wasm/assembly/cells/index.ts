// The kernels that compare, group and pick rows of cells.
export { castRows } from "./cast";
export { addKeys, findKeys, moveSlots } from "./keys";
export { matchDates, matchNumbers, matchText, pickRows } from "./match";
export { mergeRuns, siftRun } from "./merge-runs";
export { copyRecords, makeRecords } from "./records";
export { firstWiderRow, holdRows } from "./rows";
export { sortRecords } from "./sort";
export { keepSpellings, spellingTraits } from "./spellings";
export { copyRows, spliceRows } from "./splice";
export { surveyColumn } from "./survey";
export { chainTails, pairRows } from "./tails";
export { heapToMerge, mergeTallies, tallyColumn } from "./tally";
