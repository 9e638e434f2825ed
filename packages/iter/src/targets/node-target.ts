import { listen } from "../engine/adapters/listen.js";
import { destroyStream, type NodeEmitter, prematureClose } from "../engine/adapters/node-stream-flow.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { nextTurn } from "../engine/protocol/turns.js";
import { type Target, type TargetEvents, withinGrace } from "./target.js";

/** A Node writable stream, spelt out so that users need no Node types. */
export interface NodeWritable extends NodeEmitter {
  write(chunk: never, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
  readonly writableEnded?: boolean;
}

export function isNodeWritable(value: object): value is NodeWritable {
  const stream = value as Partial<NodeWritable>;
  return typeof stream.write === "function" && typeof stream.end === "function" && !!stream.on;
}

export class NodeTarget<T> implements Target<T> {
  private unwritten = 0;
  private full = false;
  private finished = false;
  private closed = false;
  private failure: unknown = undefined;
  private wake = () => {};
  private readonly stops: (() => void)[];
  private readonly listeners = Object.entries({
    drain: () => {
      this.full = false;
      this.wake();
    },
    finish: () => {
      this.finished = true;
      this.wake();
    },
    close: () => {
      this.closed = true;
      if (this.finished) this.wake();
      else this.onError(this.stream.errored ?? prematureClose());
    },
    error: (error: unknown) => this.onError(error),
  });

  constructor(
    private readonly stream: NodeWritable,
    private readonly keepOpen: boolean,
    private readonly events: TargetEvents,
  ) {
    this.stops = this.listeners.map(([event, listener]) => listen(stream, event, listener));
    if (stream.destroyed || stream.writableEnded) this.onError(stream.errored ?? prematureClose());
  }

  write(item: T): Awaitable<boolean> {
    this.full = !this.stream.write(item as never, this.onWritten);
    this.unwritten++;
    return !this.full || this.until(() => !this.full).then(() => true);
  }

  written(): Promise<void> {
    return this.until(() => this.unwritten === 0);
  }

  async finish(): Promise<void> {
    if (this.keepOpen) await this.written();
    else {
      this.stream.end();
      await this.until(() => this.finished);
      // A file stream is closing by now, which can still fail. Some streams never say that they have closed.
      await new Promise<void>(nextTurn);
      if (this.stream.destroyed && this.stream.closed === false)
        await withinGrace(this.until(() => this.closed));
      if (this.failure) throw this.failure;
    }
    this.stopListening();
  }

  async abort(_error: unknown, patient = false): Promise<void> {
    // An error may still be on its way as an event, which without a listener would end the process.
    const stopIgnoring = listen(this.stream, "error", () => {});
    try {
      // Destroying would drop what was written before the error, so we wait while the reader takes any.
      for (let left = Infinity; this.unwritten < left && !this.failure && !this.stream.destroyed; ) {
        left = patient ? this.unwritten : 0;
        await withinGrace(this.written());
      }
    } finally {
      this.stopListening();
      if (this.keepOpen) nextTurn(stopIgnoring);
      else destroyStream(this.stream, stopIgnoring);
    }
  }

  private async until(condition: () => boolean): Promise<void> {
    while (!this.failure && !condition())
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    if (this.failure) throw this.failure;
  }

  private stopListening(): void {
    for (const stop of this.stops) stop();
  }

  private onError(error: unknown): void {
    this.failure ??= error;
    this.wake();
    this.events.fail(this.failure);
  }

  private readonly onWritten = (error?: Error | null): void => {
    if (error) this.onError(this.stream.errored ?? error);
    else if (--this.unwritten === 0) this.wake();
  };
}
