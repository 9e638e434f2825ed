import { toSource } from "../engine/adapters/to-source.js";
import { FlowIterator } from "../engine/protocol/iterator.js";
import { drop } from "../operators/drop.js";

/** A web stream that reads an item only when asked for one. Cancelling it closes the source. */
export function toReadableStream<T>(): (source: AsyncIterable<T>) => ReadableStream<T> {
  return (source) => {
    // With a step between, a disposal of the source is an error, and not an end that hides missing items.
    const iterator = new FlowIterator(toSource(drop<T>(0)(source)));
    let cancelled = false;
    return new ReadableStream<T>(
      {
        async pull(controller) {
          const result = await iterator.next();
          if (cancelled) return;
          if (result.done) controller.close();
          else controller.enqueue(result.value);
        },
        async cancel() {
          cancelled = true;
          await iterator.return();
        },
      },
      { highWaterMark: 0 },
    );
  };
}
