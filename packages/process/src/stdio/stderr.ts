import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import { Enumerable } from "@procflow/iter";
import type { Settings } from "../options.js";
import type { Failure } from "../outcome.js";
import { LINGER, within } from "../timers.js";
import { ByteQueue, TAIL } from "./byte-queue.js";
import { Output } from "./output.js";

/** How much may wait for a slow reader of the parent's stderr before the child has to wait too. */
const MAX_BACKLOG = 8 * 2 ** 20;

/** A child's stderr: passed on or given to a reader, with its end kept for the error. */
export class Stderr {
  /** Set where stderr goes to a reader, which is `fnStderr` or the user of a `Process`. */
  readonly output: Output | undefined;
  /** How `fnStderr` ended. */
  handled: Promise<{ data?: unknown; failure?: Failure }> = Promise.resolve({});
  /** Stops the printing, for `"capture"` and for what a child says about being stopped. */
  muted: boolean;
  private readonly kept = new ByteQueue();
  private closed: Promise<void> = Promise.resolve();
  private teed: (Readable & Partial<Pick<Socket, "unref">>) | undefined = undefined;
  private exited = false;

  /** `wanted` says how many bytes `text` may yet be asked for. */
  constructor(
    private readonly settings: Settings,
    private readonly wanted: () => number,
  ) {
    this.muted = settings.stderr === "capture";
    const producer = { start() {}, verdict: async () => {}, stop: () => undefined };
    if (settings.stderr === "piped")
      this.output = new Output("command's stderr", producer, (chunk) => this.keep(chunk));
  }

  attach(streams: Readable[]): void {
    const { output } = this;
    const { fnStderr } = this.settings;
    if (output) {
      output.attach(streams);
      this.closed = output.closed;
      if (fnStderr) this.handled = handle(output, fnStderr);
    } else if (streams[0]) this.tee(streams[0]);
  }

  childExited(): void {
    this.exited = true;
    this.output?.childExited();
    this.teed?.resume();
    this.teed?.unref?.();
  }

  /** Waits for the last words, but not for a daemon that holds the pipe. */
  async settle(): Promise<void> {
    if (!(await within(LINGER, this.closed))) this.output?.cut();
  }

  text(): string {
    return this.kept.join().toString();
  }

  tail(): string {
    return this.kept.tail();
  }

  private keep(chunk: Uint8Array): void {
    this.kept.push(chunk);
    this.kept.keepLast(Math.max(TAIL + 1, this.wanted()));
  }

  private tee(stream: Readable): void {
    this.teed = stream;
    this.closed = new Promise((resolve) => stream.once("close", resolve));
    // Losing the rest of the diagnostics is no reason to fail the command.
    stream.on("error", () => {});
    stream.on("data", (chunk: Uint8Array) => {
      this.keep(chunk);
      if (this.muted) return;
      if (!this.exited && process.stderr.writableLength > MAX_BACKLOG) stream.pause();
      writeToStderr(chunk, () => stream.resume());
    });
  }
}

export function writeToStderr(data: Uint8Array | string, done?: () => void): void {
  process.stderr.write(data, (error) => {
    // The reader of our own stderr has gone. As with console.error, that must not crash the program.
    if (error && process.stderr.listenerCount("error") === 0) process.stderr.once("error", () => {});
    done?.();
  });
}

async function handle(output: Output, fnStderr: NonNullable<Settings["fnStderr"]>): Stderr["handled"] {
  try {
    return { data: await fnStderr(new Enumerable(output.source)) };
  } catch (error) {
    return { failure: { error } };
  } finally {
    // What the handler left unread must not block the child.
    if (output.state === "unread") output.discard();
  }
}
