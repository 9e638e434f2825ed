import fs from "node:fs";
import { Socket } from "node:net";
import type { Writable } from "node:stream";
import { isatty } from "node:tty";
import { codeOf, nameFile, pause } from "./descriptor.js";

/** An open file, pipe or device to write to. End it with `commit` or `discard`. */
export interface Output {
  /** Writes all of `bytes`, which may be reused once the promise has settled. One call at a time. */
  write(bytes: Uint8Array): Promise<void>;
  /** Ends a successful run, after the last write has settled. A replacement takes the file's place. */
  commit(): Promise<void>;
  /** Ends a failed run, at any time. A replacement is removed. Never rejects. */
  discard(): Promise<void>;
}

/** Writes to a descriptor, whether it blocks or not. It is closed at the end if `name` is a path. */
export class DirectOutput implements Output {
  /** Takes over when a pipe that does not block is full, as only a stream can wait for room. */
  private stream: Writable | undefined = undefined;
  private writing: Promise<unknown> | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;

  /** Without `fd`, `name` is a FIFO, which can be opened only once it has a reader. */
  constructor(
    private readonly name: string | number,
    private fd?: number,
  ) {
    // A Windows console takes raw bytes in its own code page. Node's streams hand it Unicode.
    if (process.platform === "win32" && (name === 1 || name === 2) && isatty(name))
      this.stream = this.openStream();
  }

  async write(bytes: Uint8Array): Promise<void> {
    try {
      if (this.fd === undefined) await this.awaitReader();
      for (let done = 0; done < bytes.length && !this.closing; )
        done += await this.writeSome(bytes.subarray(done));
    } catch (error) {
      throw nameFile(error, this.name);
    }
  }

  async commit(): Promise<void> {
    // The reader of a FIFO waits for a writer, even one with nothing to say.
    await this.write(new Uint8Array(0));
    await this.close();
  }

  /** Waits until what was written is on the disk, where the file system can say so. */
  async sync(): Promise<void> {
    if (this.closing) return;
    const syncing = new Promise<Error | null>((resolve) => fs.fsync(this.fd as number, resolve));
    this.writing = syncing;
    const error = await syncing;
    if (error && !["EINVAL", "ENOTSUP", "ENOSYS"].includes(codeOf(error) ?? ""))
      throw nameFile(error, this.name);
  }

  discard(): Promise<void> {
    // The caller has a failure of its own to report.
    return this.close().catch(() => {});
  }

  private close(): Promise<void> {
    this.closing ??= Promise.resolve(this.writing).then(() => {
      if (typeof this.name === "number" || this.fd === undefined) return;
      try {
        if (this.stream) this.stream.destroy();
        else fs.closeSync(this.fd);
      } catch (error) {
        throw nameFile(error, this.name);
      }
    });
    return this.closing;
  }

  private async awaitReader(): Promise<void> {
    const { O_WRONLY, O_NONBLOCK } = fs.constants;
    while (this.fd === undefined && !this.closing) {
      try {
        this.fd = fs.openSync(this.name as string, O_WRONLY | O_NONBLOCK);
      } catch (error) {
        if (codeOf(error) !== "ENXIO") throw error;
        await pause();
      }
    }
  }

  private async writeSome(bytes: Uint8Array): Promise<number> {
    if (this.stream) return writeToStream(this.stream, bytes);
    const writing = new Promise<number | Error>((resolve) =>
      fs.write(this.fd as number, bytes, 0, bytes.length, null, (error, count) => resolve(error ?? count)),
    );
    this.writing = writing;
    const result = await writing;
    if (typeof result === "number") return result;
    if (codeOf(result) !== "EAGAIN") throw result;
    if (!this.closing) this.stream = this.openStream();
    if (!this.stream) await pause();
    return 0;
  }

  private openStream(): Writable | undefined {
    if (this.name === 1) return process.stdout;
    if (this.name === 2) return process.stderr;
    // A socket closes its descriptor, so it must be ours.
    if (typeof this.name === "number" || !fs.fstatSync(this.fd as number).isFIFO()) return undefined;
    return new Socket({ fd: this.fd, readable: false, writable: true });
  }
}

function writeToStream(stream: Writable, bytes: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) => {
    stream.write(bytes, (error) => {
      if (!error) return resolve(bytes.length);
      // The same error is about to be emitted, which without a listener would end the process.
      stream.once("error", () => {});
      reject(error);
    });
  });
}
