import { platform } from "#platform";

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls back when `signal` aborts, in the caller's async context, and returns the way to stop. All that
 * share a signal share one listener, as Node warns of a leak from the eleventh.
 */
export function onAbort(signal: AbortSignal, onAborted: () => void): () => void {
  const context = platform.captureContext();
  const callback = () => context.runInAsyncScope(onAborted);
  const callbacks = watchers.get(signal) ?? new Set();
  watchers.set(signal, callbacks.add(callback));
  signal.addEventListener("abort", notify);
  return () => {
    callbacks.delete(callback);
    if (callbacks.size === 0) signal.removeEventListener("abort", notify);
  };
}

function notify(this: AbortSignal): void {
  for (const callback of watchers.get(this) ?? []) callback();
}
