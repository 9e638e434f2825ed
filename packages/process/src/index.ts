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
export type { Cmd } from "./invocation.js";
export type { ErrorHandler, ProcessOptions, RunOptions, StderrHandler, WaitForOptions } from "./options.js";
export type { ProcessResult, ProcessStatus } from "./outcome.js";
export { Process } from "./process.js";
export { ProcessEnumerable, run } from "./run.js";
export { $, type Dollar } from "./script/dollar.js";
export { ProcessPromise } from "./script/process-promise.js";
