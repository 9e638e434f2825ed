import { constants } from "node:os";
import { followRawMode } from "./raw-mode.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface Guard {
  cleanup(signal?: string): void;
  holds: ((signal: string) => boolean) | undefined;
}

const guards = new Set<Guard>();
/** Whether the listeners for one signal are being called, and we have had our turn. */
let standingAside = false;

/**
 * Runs a synchronous `cleanup` if the process exits, throws, or is about to die of SIGINT, SIGTERM or SIGHUP,
 * which it is then given. A program that handles the signal itself lives on, and nothing runs. So it does if
 * `holds` says true for the signal. Returns the function that cancels both.
 */
export function onExit(cleanup: (signal?: string) => void, holds?: (signal: string) => boolean): () => void {
  const guard = { cleanup, holds };
  if (guards.size === 0) startListening();
  guards.add(guard);
  followRawMode(onExit);
  return () => {
    if (guards.delete(guard) && guards.size === 0) stopListening();
  };
}

function startListening(): void {
  process.on("exit", onProcessExit);
  if (process.versions.deno) process.on("uncaughtExceptionMonitor", onUncaught);
  for (const signal of SIGNALS) listenFirst(signal);
}

/** We must see the program's listeners before one of them, such as a `once`, has left. */
function listenFirst(signal: NodeJS.Signals): void {
  // Deno calls them in the order in which they came, whatever `prependListener` says.
  const others = process.versions.deno ? (process.rawListeners(signal) as (() => void)[]) : [];
  process.prependListener(signal, onSignal);
  for (const other of others) process.off(signal, other).on(signal, other);
}

function stopListening(): void {
  process.off("exit", onProcessExit);
  process.off("uncaughtExceptionMonitor", onUncaught);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

function onProcessExit(): void {
  runCleanups();
}

/** Deno emits no "exit" after an uncaught error. */
function onUncaught(): void {
  if (process.listenerCount("uncaughtException") === 0) runCleanups();
}

function runCleanups(signal?: string): void {
  const due = [...guards];
  guards.clear();
  stopListening();
  for (const { cleanup } of due) cleanup(signal);
}

function onSignal(signal: NodeJS.Signals): void {
  // Deno also calls a listener that has come back while the others were running.
  if (standingAside) return;
  const others = process.listenerCount(signal) - 1;
  const handled = others > signalExitListeners();
  if (!handled && [...guards].some(({ holds }) => holds?.(signal))) return;
  // Bun does not tell when a signal's listener leaves, so we could not come back in time for signal-exit.
  if (handled || (others > 0 && !process.versions.bun)) {
    stepAside(signal);
    return;
  }
  runCleanups(signal);
  // signal-exit comes next, finds itself alone, and raises the signal.
  if (others > 0 && process.pid !== 1) return;
  // Windows cannot raise SIGHUP.
  process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
  // The first process of a container is immune to the signals that it does not handle.
  if (process.pid === 1) process.exit(128 + constants.signals[signal]);
}

/** The package signal-exit listens only in order to clean up, as we do. Its copies keep a count of themselves. */
function signalExitListeners(): number {
  const version4 = Reflect.get(globalThis, Symbol.for("signal-exit emitter"));
  const version3 = Reflect.get(process, "__signal_exit_emitter__");
  return (version4?.count ?? 0) + (version3?.count ?? 0);
}

/**
 * Other libraries also raise the signal again only if theirs is the last listener, and we would wait for
 * each other for ever. So we leave while they run, and are back in time to catch what they raise.
 */
function stepAside(signal: NodeJS.Signals): void {
  const comeBack = () => {
    process.off("removeListener", onRemoved);
    if (guards.size > 0 && !process.listeners(signal).includes(onSignal)) listenFirst(signal);
  };
  const onRemoved = () => {
    if (process.listenerCount(signal) > 0) return;
    comeBack();
    // A signal listener alone does not keep the event loop running until the signal is back.
    setImmediate(() => setImmediate(() => {}));
  };
  process.off(signal, onSignal);
  process.on("removeListener", onRemoved);
  standingAside = true;
  void Promise.resolve().then(() => {
    standingAside = false;
    comeBack();
  });
}
