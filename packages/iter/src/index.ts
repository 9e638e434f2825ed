export type { Transformer } from "./engine/protocol.js";
export { Enumerable, enumerate } from "./enumerable.js";
