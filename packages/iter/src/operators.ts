export { filter } from "./operators/filter.js";
export { flatMap } from "./operators/flat-map.js";
export { flatten } from "./operators/flatten.js";
export { map } from "./operators/map.js";
export { take } from "./operators/take.js";
export { collect } from "./terminals/collect.js";
export { reduce } from "./terminals/reduce.js";
