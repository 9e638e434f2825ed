// The program of a worker thread. Its first message says that it is ready.
import { parentPort, workerData } from "node:worker_threads";
import type { Range } from "./threads/messages.js";
import { RangeRunner } from "./threads/range-runner.js";

const runner = new RangeRunner(workerData);
parentPort?.on("message", (range: Range) => parentPort?.postMessage(runner.run(range)));
parentPort?.postMessage(undefined);
