export { onAbort } from "./engine/adapters/on-abort.js";
export { sizeOfFile } from "./engine/adapters/size-of-file.js";
export { type AnyIterable, toSource } from "./engine/adapters/to-source.js";
export { badArgument, checkOptions } from "./engine/arguments/checks.js";
export { describe } from "./engine/arguments/describe.js";
export {
  createWakeableOneShotSource as createOneShotSource,
  createWakeableSource as createSource,
} from "./engine/protocol/context.js";
export { failedFlow } from "./engine/protocol/create-source.js";
export { givesLines, keepWhole, type WholeItems } from "./engine/protocol/marks.js";
export {
  CLOSED_SINK,
  closeAll,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Terminal,
  type Transformer,
} from "./engine/protocol/protocol.js";
export { Queue } from "./engine/protocol/queue.js";
export { type Awaitable, isThenable } from "./engine/protocol/thenable.js";
export { nextTurn, Pace, timeIsUp } from "./engine/protocol/turns.js";
export { BufferedStage } from "./engine/stages/buffered-stage.js";
export { Consumer } from "./engine/stages/consumer.js";
export { type Decoder, decodeWith } from "./engine/stages/decode.js";
export { type Encoder, encodeWith } from "./engine/stages/encode.js";
export { Outlet } from "./engine/stages/outlet.js";
export { operator, Stage } from "./engine/stages/stage.js";
