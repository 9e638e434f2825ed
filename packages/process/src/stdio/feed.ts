import type { Readable, Writable } from "node:stream";
import { type AnyIterable, type LinesOrBytes, toBytes } from "@procflow/iter";
import { type Flow, OPEN, type Sink, type Source, toSource } from "@procflow/iter/engine";
import type { Failure } from "../outcome.js";
import { setImmediate } from "../timers.js";

/** One string or `Uint8Array`, written as it is, or an iterable of items. */
export type StdinData = string | Uint8Array | AnyIterable<LinesOrBytes>;

/** What feeds a child's stdin. */
export interface Input {
  /** Called just before the child starts. Gives an earlier stage's pipe, or asks for a new one. */
  prepare(): Readable | "pipe";
  /** Gets the new pipe, if it asked for one and the child has started. */
  connect(stdin: Writable): void;
  /** The child has ended. Closes the input, and tells whether that failed. */
  finish(): Promise<Failure | undefined>;
  /** The child was ended by force, so the input gets no time to finish. */
  abandon(): void;
}

/** Throws a TypeError for data that is not iterable. */
export function toByteSource(data: StdinData): Source<Uint8Array> {
  if (typeof data === "string") return toSource([Buffer.from(data)]);
  if (data instanceof Uint8Array) return toSource([data]);
  return toSource(toBytes(toSource(data)));
}

/** A fast child takes every write at once, so without a break timers and its output would starve. */
const BYTES_PER_TURN = 2 ** 20;
const WRITES_PER_TURN = 256;

/** Moves bytes from a source to a child's stdin. */
export class Feed implements Input, Sink<Uint8Array> {
  private flow: Flow | undefined = undefined;
  private stdin!: Writable;
  private failure: Failure | undefined = undefined;
  private finished = false;
  private bytes = 0;
  private writes = 0;

  constructor(
    private readonly source: Source<Uint8Array>,
    private readonly buffer = false,
  ) {}

  prepare(): "pipe" {
    return "pipe";
  }

  connect(stdin: Writable): void {
    this.stdin = stdin;
    // A child may stop reading whenever it likes. Its exit tells whether that was a failure.
    stdin.on("error", () => {});
    this.flow = this.source[OPEN](this);
    this.flow.resume();
  }

  push(chunk: Uint8Array): boolean {
    const { stdin } = this;
    if (!stdin.writable) return false;
    if (this.buffer && stdin.writableCorked === 0) {
      stdin.cork();
      setImmediate(() => stdin.uncork());
    }
    this.bytes += chunk.length;
    if (!stdin.write(chunk)) {
      stdin.once("drain", () => (this.turnIsUp() ? this.resumeNextTurn() : this.resume()));
      stdin.uncork();
    } else if (this.turnIsUp()) this.resumeNextTurn();
    else return true;
    return false;
  }

  end(): void {
    this.stdin.end();
  }

  fail(error: unknown): void {
    this.failure = { error };
    this.stdin.end();
  }

  async finish(): Promise<Failure | undefined> {
    this.finished = true;
    this.stdin?.destroy();
    try {
      // A source is closed even if the child never started.
      await (this.flow ?? this.source[OPEN](this)).close();
    } catch (error) {
      this.failure ??= { error };
    }
    return this.failure;
  }

  abandon(): void {}

  private turnIsUp(): boolean {
    return ++this.writes >= WRITES_PER_TURN || this.bytes >= BYTES_PER_TURN;
  }

  private resumeNextTurn(): void {
    this.bytes = 0;
    this.writes = 0;
    setImmediate(() => this.resume());
  }

  private resume(): void {
    if (!this.finished) this.flow?.resume();
  }
}
