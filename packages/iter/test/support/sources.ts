import { createSource, OPEN, toSource } from "../../src/engine.js";
import { range } from "../../src/index.js";

/** Sources of each kind that count their reads and closes. `ending` is "end", "silence" or an error. */
export const kinds = {
  batch(items, ending = "end") {
    const probe = { reads: 0, closes: 0, source: undefined };
    probe.source = createSource((sink) => {
      let closed = false;
      const flow = toSource(items)[OPEN]({
        push: (item) => ++probe.reads > 0 && sink.push(item),
        end: () => (ending === "end" ? sink.end() : ending !== "silence" && sink.fail(ending)),
        fail: (error) => sink.fail(error),
      });
      return {
        resume: () => flow.resume(),
        close() {
          if (!closed) probe.closes++;
          closed = true;
          return flow.close();
        },
      };
    });
    return probe;
  },

  generator(items, ending = "end") {
    const probe = { reads: 0, closes: 0, source: undefined };
    async function* generate() {
      for (const item of items) {
        probe.reads++;
        yield item;
      }
      if (ending === "silence") await never();
      probe.closes++;
      if (ending !== "end") throw ending;
    }
    probe.source = generate();
    const close = probe.source.return.bind(probe.source);
    probe.source.return = () => ++probe.closes && close();
    return probe;
  },

  stream(items, ending = "end") {
    const probe = { reads: 0, closes: 0, source: undefined };
    const pull = (controller) => {
      if (probe.reads < items.length) return controller.enqueue(items[probe.reads++]);
      if (ending === "silence") return never();
      probe.closes++;
      return ending === "end" ? controller.close() : controller.error(ending);
    };
    probe.source = new ReadableStream({ pull, cancel: () => void probe.closes++ }, { highWaterMark: 0 });
    return probe;
  },
};

export const endless = () => range({ to: Infinity });
export const fail = () => {
  throw new Error("callback");
};
export const never = () => new Promise(() => {});
export const silent = (items = []) => kinds.generator(items, "silence");
export const turn = () => new Promise((resolve) => setImmediate(resolve));
export const utf8 = (text) => new TextEncoder().encode(text);

/** The items that arrived, and the error that followed them. */
export async function drain(source) {
  const items = [];
  try {
    for await (const item of source) items.push(item);
    return { items };
  } catch (error) {
    return { items, error };
  }
}

export function chunksOf(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
    bytes.slice(n * size, (n + 1) * size),
  );
}
