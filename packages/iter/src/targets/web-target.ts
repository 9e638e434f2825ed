import { type Target, type TargetEvents, withinGrace } from "./target.js";

export function webTarget<T>(stream: WritableStream<T>, keepOpen: boolean, events: TargetEvents): Target<T> {
  const writer = stream.getWriter();
  // This also rejects when the lock is released, and by then nobody listens.
  writer.closed.catch((error) => events.fail(error));
  return {
    write: (item) => writer.write(item).then(() => true),
    async finish() {
      if (!keepOpen) await writer.close();
      writer.releaseLock();
    },
    async abort(error) {
      if (!keepOpen) await withinGrace(writer.abort(error));
      writer.releaseLock();
    },
  };
}
