export { badArgument, checkOptions } from "./engine/arguments.js";
export { BufferedStage } from "./engine/buffered-stage.js";
export { Consumer } from "./engine/consumer.js";
export { createOneShotSource, createSource, failedFlow } from "./engine/create-source.js";
export { type Decoder, decodeWith } from "./engine/decode.js";
export { describe } from "./engine/describe.js";
export { type Encoder, encodeWith } from "./engine/encode.js";
export { onAbort } from "./engine/on-abort.js";
export { Outlet } from "./engine/outlet.js";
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
} from "./engine/protocol.js";
export { Queue } from "./engine/queue.js";
export { operator, Stage } from "./engine/stage.js";
export { type Awaitable, isThenable } from "./engine/thenable.js";
export { type AnyIterable, toSource } from "./engine/to-source.js";
export { nextTurn, timeIsUp } from "./engine/turns.js";
export { keepWhole, type WholeItems } from "./engine/whole-items.js";
