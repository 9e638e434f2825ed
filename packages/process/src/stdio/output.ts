import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import {
  CLOSED_SINK,
  createOneShotSource,
  type Flow,
  failedFlow,
  type Sink,
  type Source,
} from "@procflow/iter/engine";
import type { Failure } from "../outcome.js";
import { canLend, hasWriter, takeBack } from "../spawn/descriptors.js";
import { afterMicrotasks } from "../timers.js";
import { ByteQueue } from "./byte-queue.js";
import type { Producer } from "./producer.js";

/** How much is kept for a reader that has not come yet. */
export const UNREAD_CAP = 64 * 2 ** 20;
/** How far to read ahead of a paused reader. */
const READ_AHEAD = 64 * 2 ** 10;
/** More than a pipe holds. Reading this far finds the end of a child that has exited. */
const PIPE_CAPACITY = 2 ** 20;

/** One output of a child, from its pipe to a reader that may come late, be slow, leave early or never come. */
export class Output {
  readonly source: Source<Uint8Array>;
  /** Resolves when no more bytes can arrive. */
  readonly closed: Promise<void>;
  /** Resolves once so much has been thrown away that the child is plainly not about to finish. */
  readonly flooded: Promise<void>;
  state: "unread" | "reading" | "lent" | "discarding" = "unread";
  /** Whether a reader has come, if only to leave. */
  opened = false;
  private mayBlock = true;
  private watchers = 0;
  private onHold = false;
  private streams: Readable[] = [];
  private listening = false;
  private ended = false;
  private exited = false;
  private readonly held = new ByteQueue();
  private minimumRoom = 0;
  private discarded = 0;
  private failure: Failure | undefined = undefined;
  private sink: Sink<Uint8Array> = CLOSED_SINK;
  private readerWaits = false;
  private markClosed!: () => void;
  private markFlooded!: () => void;

  constructor(
    private readonly name: string,
    private readonly producer: Producer,
    private readonly observe?: (chunk: Uint8Array) => void,
  ) {
    this.source = createOneShotSource(name, (sink) => this.open(sink));
    this.closed = new Promise((resolve) => {
      this.markClosed = resolve;
    });
    this.flooded = new Promise((resolve) => {
      this.markFlooded = resolve;
    });
  }

  /** Takes the child's pipes. Listening waits for a microtask, in which a next stage can still claim them. */
  attach(streams: Readable[]): void {
    this.streams = streams;
    for (const stream of streams)
      stream.on("error", (error) => {
        this.failure ??= { error };
      });
    afterMicrotasks(1, () => this.state !== "lent" && this.listen());
  }

  /** Holds the pipe back for a next stage, unless bytes may have been taken from it. */
  reserve(): boolean {
    if (this.state !== "unread" || this.listening) return false;
    this.state = "lent";
    return true;
  }

  /** The reserved pipe, as the next stage's stdin. Where it cannot be lent, `source` is the way to read. */
  lend(): Readable | undefined {
    if (this.state !== "lent") return undefined;
    const [stream, second] = this.streams;
    if (stream && !second && canLend(stream)) return stream;
    this.state = "unread";
    this.listen();
    return undefined;
  }

  /** Whether some process still has the lent pipe open for writing, so that the next stage sees no end. */
  get isHeldOpen(): boolean {
    return this.state === "lent" && this.streams.some(hasWriter);
  }

  /** Somebody waits for the child to end, so a missing reader must not hold it up. */
  neverBlock(): void {
    this.mayBlock = false;
    this.regulate();
  }

  /** Keeps the parent alive as a reader would, until `wait` has settled. */
  watchedUntil<T>(wait: Promise<T>): Promise<T> {
    this.watchers++;
    this.neverBlock();
    return wait.finally(() => {
      this.watchers--;
      this.regulate();
    });
  }

  /** Stops and restarts the reading of the pipe, for a watcher that has fallen behind. */
  hold(onHold: boolean): void {
    this.onHold = onHold;
    this.regulate();
  }

  /** All that has arrived so far, if no reader has taken any of it. */
  peek(): Uint8Array | undefined {
    return this.state === "unread" ? this.held.join() : undefined;
  }

  /** Drops the output, and gives a later reader `error`. */
  refuse(error: Error): void {
    this.failure = { error };
    this.discard();
  }

  /** From here on only a reader keeps the parent alive, since a daemon may hold the pipe for ever. */
  childExited(): void {
    this.exited = true;
    this.minimumRoom = this.held.length + PIPE_CAPACITY;
    this.regulate();
  }

  /** Reads on and throws the bytes away. Closing the pipe would make the child complain. */
  discard(): void {
    if (this.state === "lent") this.streams.forEach(takeBack);
    this.state = "discarding";
    this.held.clear();
    if (this.streams.length > 0) this.listen();
    this.regulate();
  }

  /** Ends the output at what has arrived, for a pipe that is held by a process out of reach. */
  cut(): void {
    for (const stream of this.streams) stream.destroy();
    this.end();
  }

  private open(sink: Sink<Uint8Array>): Flow {
    const { producer } = this;
    if (producer.absence) return failedFlow(sink, producer.absence);
    this.opened = true;
    if (this.state !== "unread") return failedFlow(sink, this.failure?.error ?? this.closedError());
    this.state = "reading";
    this.sink = sink;
    let resumed = false;
    let stopping: Promise<void> | undefined;
    return {
      resume: () => {
        resumed = true;
        producer.start();
        this.deliver();
      },
      close: () => {
        this.sink = CLOSED_SINK;
        this.readerWaits = false;
        if (this.state !== "reading") return stopping;
        this.discard();
        stopping = producer.stop();
        if (resumed) producer.readerLeft?.();
        return stopping;
      },
    };
  }

  private listen(): void {
    if (this.listening) return;
    this.listening = true;
    let open = this.streams.length;
    if (open === 0) this.end();
    for (const stream of this.streams) {
      stream.on("data", (chunk: Uint8Array) => this.receive(chunk));
      stream.once("end", () => stream.destroy());
      stream.once("close", () => --open === 0 && this.end());
    }
    this.regulate();
  }

  private receive(chunk: Uint8Array): void {
    this.observe?.(chunk);
    if (this.state === "discarding") {
      this.discarded += chunk.length;
      if (this.discarded > PIPE_CAPACITY) this.markFlooded();
      return;
    }
    this.held.push(chunk);
    if (this.readerWaits) this.deliver();
    else this.regulate();
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    this.markClosed();
    if (this.readerWaits) this.deliver();
  }

  private deliver(): void {
    this.readerWaits = false;
    let wanted = true;
    while (wanted && this.held.length > 0) wanted = this.sink.push(this.held.shift());
    this.regulate();
    if (!wanted) return;
    if (this.failure) this.sink.fail(this.failure.error);
    else if (!this.ended) this.readerWaits = true;
    else
      this.producer.verdict().then(
        () => this.sink.end(),
        (error) => this.sink.fail(error, this.producer.printedAll?.()),
      );
  }

  private regulate(): void {
    if (this.state === "unread" && !this.mayBlock && this.held.length > UNREAD_CAP) this.overflow();
    const room = Math.max(this.state === "unread" ? UNREAD_CAP : READ_AHEAD, this.minimumRoom);
    const awaited = this.state === "reading" || this.watchers > 0;
    for (const stream of this.streams) {
      if (stream.destroyed) continue;
      if (this.exited) (stream as Partial<Socket>)[awaited ? "ref" : "unref"]?.();
      if (!this.listening) continue;
      if (this.held.length > room || this.onHold) stream.pause();
      else stream.resume();
    }
  }

  private closedError(): TypeError {
    return new TypeError(`This ${this.name} can be read only once, and was already piped on or closed.`);
  }

  private overflow(): void {
    const message =
      `The ${this.name} passed ${UNREAD_CAP / 2 ** 20} MiB while nobody was reading it, and was dropped. ` +
      "Start reading before you await the status or waitFor().";
    this.refuse(new RangeError(message));
  }
}
