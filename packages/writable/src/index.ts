export { type FromEventOptions, fromEvent } from "./from-event.js";
export { fromObservable } from "./from-observable.js";
export type { WritableOptions } from "./options.js";
export { produce } from "./produce.js";
export { WritableIterable } from "./writable-iterable.js";
