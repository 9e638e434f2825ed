import { isAsyncIterable, toSource } from "../engine/adapters/to-source.js";
import { badArgument } from "../engine/arguments/checks.js";
import type { WholeItems } from "../engine/protocol/marks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { applyStep } from "../engine/stages/apply-step.js";
import { operator } from "../engine/stages/stage.js";
import { isDuplex, type NodeDuplex, readableSide, type StreamPair, StreamStage } from "./through-stream.js";

/** The same as the global type, which a project without the "dom" lib does not have. */
type BufferSource = ArrayBufferView<ArrayBuffer> | ArrayBuffer;

/** What a pair of web streams must take for items of type `T`. Byte streams ask for a `BufferSource`. */
export type PairFor<T, U> = StreamPair<T, U> | (T extends Uint8Array ? StreamPair<BufferSource, U> : never);

/**
 * Passes the items through a transformer, a `{ readable, writable }` pair or a Node Duplex. An error of the
 * source arrives as itself. A stream serves for one pass only.
 */
export function transform<T, U>(
  step: (source: AsyncIterable<T>) => WholeItems<U>,
): (source: AsyncIterable<T>) => WholeItems<U>;
export function transform<U>(step: StreamPair<BufferSource, U>): Transformer<Uint8Array, U>;
export function transform<T, U>(step: Transformer<T, U> | StreamPair<T, U>): Transformer<T, U>;
export function transform<U = Uint8Array>(step: NodeDuplex): Transformer<unknown, U>;
export function transform(step: unknown): Transformer<unknown, unknown> {
  if (typeof step === "function")
    return (source) => {
      const output = applyStep(toSource(source), step as Transformer<unknown, unknown>, isAsyncIterable);
      if (isAsyncIterable(output)) return output;
      const expected = "an async iterable (for toCsv and its like, pass the result of calling it)";
      throw badArgument("transform: what the step returns", expected, output);
    };
  if (!isDuplex(step))
    throw badArgument("transform: the step", "a function, a { readable, writable } pair or a Duplex", step);
  // From here on, an early error of the stream is kept for the pass.
  readableSide(step);
  return operator((source, sink) => new StreamStage(source, sink, step));
}
