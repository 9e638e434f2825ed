import { shallowRef } from "vue";
import type { Report, Request } from "./messages.js";

const NO_WORKER = "The worker did not start. Reload the page.";

/**
 * Runs one request at a time, each in a worker of its own, so that a new one can end the old at once.
 * That also frees the old output, which would otherwise fill the browser's storage until it is collected.
 */
export function createJob() {
  const report = shallowRef<Report>();
  let worker: Worker | undefined;

  /** The report starts as `known`, so that the page does not go blank while it waits for news. */
  function start(request: Request, known: Report = {}): void {
    clear();
    report.value = known;
    const own = new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" });
    const receive = (news: Report) => {
      if (worker !== own) return;
      report.value = { ...report.value, ...news };
      if (news.done && !news.output) own.terminate();
    };
    own.onmessage = ({ data }: MessageEvent<Report>) => receive(data);
    own.onerror = ({ message }) =>
      receive({
        done: true,
        error: { kind: "error", text: message || NO_WORKER, side: "read", remedies: [] },
      });
    own.postMessage(request);
    worker = own;
  }

  function clear(): void {
    worker?.terminate();
    worker = undefined;
    report.value = undefined;
  }

  return { report, start, clear };
}
