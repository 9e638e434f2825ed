import { describe } from "@procflow/iter/engine";
import { ACCEPTED, type Channel } from "./channel.js";
import type { WritableOptions } from "./options.js";
import { channelOf, WritableIterable } from "./writable-iterable.js";

type EventName = string | symbol;
type Listener = (value: unknown) => void;
type Subscribe = (name: never, listener: Listener) => unknown;

interface Pausable {
  pause?(): unknown;
  resume?(): unknown;
}

type Emitter = { on: Subscribe; off: Subscribe } | { on: Subscribe; removeListener: Subscribe };
type Target = { addEventListener: Subscribe; removeEventListener: Subscribe };

/** Which events end the items, and how they are queued. */
export interface FromEventOptions extends WritableOptions {
  /** Events that end the items. Default: `"end"` and `"close"` on an emitter, none on an `EventTarget`. */
  end?: EventName | readonly EventName[];
  /** Events whose value is thrown to the reader. Default: `"error"` on an emitter, none on an `EventTarget`. */
  error?: EventName | readonly EventName[];
}

/**
 * Reads the events called `name`, each as its first argument. Listening starts at the call, so none is
 * missed, and stops at an `end` or `error` event, at `close()` or when the reader leaves. An emitter with
 * `pause` and `resume` is paused while the queue is full. Throws for a source that takes no listeners.
 */
export function fromEvent<T = unknown>(
  source: Emitter,
  name: EventName,
  options?: FromEventOptions,
): WritableIterable<T>;
export function fromEvent<T = Event>(
  source: Target,
  name: string,
  options?: FromEventOptions,
): WritableIterable<T>;
export function fromEvent<T>(
  source: Emitter | Target,
  name: EventName,
  options: FromEventOptions = {},
): WritableIterable<T> {
  const { add, remove, isEmitter } = listenerMethods(source);
  const { end = isEmitter ? ["end", "close"] : [], error = isEmitter ? "error" : [], ...queueing } = options;
  const writable = new WritableIterable<T>(queueing);
  const channel = channelOf(writable);
  // The `pause` of an EventTarget, such as a video, is no flow control.
  const valve = new Valve(channel, isEmitter ? (source as Pausable) : {});

  // One listener for each name, so that reading "close" or "error" events overrides their default role.
  const listeners = new Map<EventName, Listener>();
  for (const event of [end].flat()) listeners.set(checkName("end", event), () => channel.finish());
  for (const event of [error].flat())
    listeners.set(checkName("error", event), (value) => channel.finish({ error: value }));
  listeners.set(checkName("The event", name), (value) => valve.write(value as T));

  for (const [event, listener] of listeners) add.call(source, event as never, listener);
  channel.whenClosed(() => {
    for (const [event, listener] of listeners) remove.call(source, event as never, listener);
    valve.open();
  });
  return writable;
}

/** Writes to a channel, and keeps the source paused for as long as a write waits. */
class Valve<T> {
  private lastWait: Promise<boolean> | undefined = undefined;

  constructor(
    private readonly channel: Channel<T>,
    private readonly source: Pausable & { closed?: unknown },
  ) {}

  write(item: T): void {
    // An emitter still calls a listener that was removed during the same event.
    if (this.channel.isClosed) return;
    const written = this.channel.write(item);
    if (written === ACCEPTED || this.channel.isClosed) return;
    if (typeof this.source.pause !== "function" || typeof this.source.resume !== "function") return;
    const wasOpen = this.lastWait === undefined;
    this.lastWait = written;
    void written.then(() => this.lastWait === written && this.open());
    if (wasOpen) this.source.pause();
  }

  open(): void {
    if (this.lastWait === undefined) return;
    this.lastWait = undefined;
    // A closed readline interface throws when it is resumed.
    if (this.source.closed !== true) this.source.resume?.();
  }
}

function listenerMethods(source: unknown): { add: Subscribe; remove: Subscribe; isEmitter: boolean } {
  const { on, off, removeListener = off, addEventListener, removeEventListener } = Object(source);
  if (typeof on === "function" && typeof removeListener === "function")
    return { add: on, remove: removeListener, isEmitter: true };
  if (typeof addEventListener === "function" && typeof removeEventListener === "function")
    return { add: addEventListener, remove: removeEventListener, isEmitter: false };
  throw new TypeError(`fromEvent() needs an event emitter or an EventTarget, but got ${describe(source)}.`);
}

function checkName(role: string, name: unknown): EventName {
  if (typeof name === "string" || typeof name === "symbol") return name;
  throw new TypeError(`${role} must be a string or a symbol, but got ${describe(name)}.`);
}
