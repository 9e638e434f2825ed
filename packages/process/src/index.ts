import "./run-method.js";

export { Enumerable, enumerate, read } from "@procflow/iter";
export {
  ExitCodeError,
  ProcessError,
  SignalError,
  SpawnError,
  TimeoutError,
  UpstreamError,
} from "./errors/classes.js";
export type { ProcessOptions, RunOptions } from "./options.js";
export type { ProcessResult, ProcessStatus } from "./outcome.js";
export { Process } from "./process.js";
export { ProcessEnumerable, run } from "./run.js";
