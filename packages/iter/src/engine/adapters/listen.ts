import type { NodeEmitter } from "./node-stream-flow.js";

type Listener = (value: unknown) => void;
type Group = { callbacks: Set<Listener>; notify: Listener };

const groups = new WeakMap<NodeEmitter, Map<string, Group>>();

/**
 * Calls `callback` for each `event`, and returns the way to stop. All that share an emitter, such as stdout,
 * share one listener, as Node warns of a leak from the eleventh.
 */
export function listen(emitter: NodeEmitter, event: string, callback: Listener): () => void {
  const byEvent = groups.get(emitter) ?? new Map<string, Group>();
  const group = byEvent.get(event) ?? newGroup();
  groups.set(emitter, byEvent.set(event, group));
  if (group.callbacks.size === 0) emitter.on(event, group.notify);
  group.callbacks.add(callback);
  return () => {
    if (group.callbacks.delete(callback) && group.callbacks.size === 0) emitter.off(event, group.notify);
  };
}

function newGroup(): Group {
  const callbacks = new Set<Listener>();
  const notify: Listener = (value) => {
    for (const callback of [...callbacks]) callback(value);
  };
  return { callbacks, notify };
}
