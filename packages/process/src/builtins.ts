import { createRequire } from "node:module";

const load = createRequire(process.execPath);

/** Node's modules, loaded at first use. As imports they would cost every program 10 ms at start-up. */
export const node = {
  get childProcess(): typeof import("node:child_process") {
    return load("node:child_process");
  },
  get fs(): typeof import("node:fs") {
    return load("node:fs");
  },
  get net(): typeof import("node:net") {
    return load("node:net");
  },
  get os(): typeof import("node:os") {
    return load("node:os");
  },
  get path(): typeof import("node:path") {
    return load("node:path");
  },
  get timers(): typeof import("node:timers") {
    return load("node:timers");
  },
  get tty(): typeof import("node:tty") {
    return load("node:tty");
  },
  get url(): typeof import("node:url") {
    return load("node:url");
  },
  get workerThreads(): typeof import("node:worker_threads") {
    return load("node:worker_threads");
  },
};
