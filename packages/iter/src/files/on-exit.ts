const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

type Cleanup = (signal?: string) => void;
const cleanups = new Set<Cleanup>();

/**
 * Runs a synchronous `cleanup` if the process exits, throws, or is about to die of SIGINT, SIGTERM or SIGHUP,
 * which it is then given. A program that handles the signal itself lives on, and nothing runs.
 * Returns the function that cancels it.
 */
export function onExit(cleanup: Cleanup): () => void {
  if (cleanups.size === 0) {
    process.on("exit", onProcessExit);
    if (process.versions.deno) process.on("uncaughtExceptionMonitor", onUncaught);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  cleanups.add(cleanup);
  return () => {
    if (cleanups.delete(cleanup) && cleanups.size === 0) stopListening();
  };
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
  const due = [...cleanups];
  cleanups.clear();
  stopListening();
  for (const cleanup of due) cleanup(signal);
}

function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) {
    stepAside(signal);
    return;
  }
  runCleanups(signal);
  // Windows cannot raise SIGHUP.
  process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
}

/**
 * Other libraries also raise the signal again only if theirs is the last listener, and we would wait for
 * each other for ever. So we leave while they run, and are back in time to catch what they raise.
 */
function stepAside(signal: NodeJS.Signals): void {
  const comeBack = () => {
    process.off("removeListener", onRemoved);
    if (cleanups.size > 0 && !process.listeners(signal).includes(onSignal))
      process.prependListener(signal, onSignal);
  };
  const onRemoved = () => {
    if (process.listenerCount(signal) > 0) return;
    comeBack();
    // A signal listener alone does not keep the event loop running until the signal is back.
    setImmediate(() => setImmediate(() => {}));
  };
  process.off(signal, onSignal);
  process.on("removeListener", onRemoved);
  process.nextTick(comeBack);
}
