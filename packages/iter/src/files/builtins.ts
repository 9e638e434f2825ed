import { createRequire } from "node:module";

interface Builtins {
  "node:child_process": typeof import("node:child_process");
  "node:async_hooks": typeof import("node:async_hooks");
  "node:timers": typeof import("node:timers");
  "node:fs": typeof import("node:fs");
  "node:net": typeof import("node:net");
  "node:os": typeof import("node:os");
  "node:path": typeof import("node:path");
  "node:tty": typeof import("node:tty");
  "node:url": typeof import("node:url");
  "node:zlib": typeof import("node:zlib");
}

/**
 * Loads a module of Node's on first use. An `import` would cost every program milliseconds at start-up:
 * that of node:fs alone also loads streams and fs/promises.
 */
export const builtin: <Name extends keyof Builtins>(name: Name) => Builtins[Name] = createRequire(
  process.execPath,
);
