import fs from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";
import { isatty, ReadStream } from "node:tty";
import { readLimit } from "./appending.js";
import { BunPipeInput } from "./bun-pipe-input.js";
import { codeOf, type FileName, nameFile, pause, resolveName } from "./descriptor.js";
import { relayFifo } from "./relayed-input.js";

/** An open file, pipe, terminal or device to read from. */
export interface Input {
  /** The length of a regular file, and undefined for anything else. */
  readonly size: number | undefined;
  /** Fills the start of `buffer` and gives the count, 0 at the end or after `close`. One call at a time. */
  read(buffer: Uint8Array): Promise<number>;
  /** Releases the input, without waiting for a silent writer. A file given as a descriptor stays open. */
  close(): Promise<void>;
}

const PIPE_BYTES = 64 * 1024;
/** For a file of up to this size, trips to the thread pool cost more than the reading. */
const SMALL_FILE_BYTES = 4 * 1024 * 1024;
/** How long small files are read without such a trip, which is also what lets the event loop run. */
const BLOCKING_MS = 8;
const { now } = Date;
let lastTrip = 0;

/** Opens a path or takes a descriptor (0 is stdin). Never blocks. Errors are the system's, with the path. */
export function openInput(file: FileName): Input {
  const name = resolveName(file);
  const relayed = relayFifo(name);
  if (relayed) return relayed;
  const owned = typeof name === "string";
  // Without O_NONBLOCK, opening a FIFO waits for its writer.
  const fd = owned ? fs.openSync(name, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK) : name;
  try {
    const stats = fs.fstatSync(fd);
    const terminal = stats.isCharacterDevice() && isatty(fd);
    // On Windows, `isFIFO` is false even for a pipe.
    const pipe = (stats.mode & 0o170000) === 0o010000;
    if (terminal || pipe || stats.isSocket()) {
      return process.versions.bun ? new BunPipeInput(fd, name) : new PipeInput(fd, name, terminal);
    }
    return new FileInput(fd, name, stats.isFile() ? stats.size : undefined, readLimit(stats));
  } catch (error) {
    if (owned) fs.closeSync(fd);
    throw nameFile(error, name);
  }
}

class FileInput implements Input {
  private reading: Promise<unknown> | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;
  private position = 0;

  constructor(
    private readonly fd: number,
    private readonly name: string | number,
    readonly size: number | undefined,
    private allowed: number,
  ) {}

  async read(buffer: Uint8Array): Promise<number> {
    const length = Math.min(buffer.length, this.allowed);
    if (!this.closing && this.mayBlock()) return this.readNow(buffer, length);
    while (!this.closing) {
      const reading = new Promise<number | Error>((resolve) =>
        fs.read(this.fd, buffer, 0, length, null, (error, count) => resolve(error ?? count)),
      );
      this.reading = reading;
      const result = await reading;
      lastTrip = now();
      if (typeof result === "number") return this.counted(result);
      // Windows reports the end of a pipe as an error.
      if (codeOf(result) === "EOF") break;
      if (codeOf(result) !== "EAGAIN") throw nameFile(result, this.name);
      await pause();
    }
    return 0;
  }

  close(): Promise<void> {
    // A descriptor closed under a read could be reused for another file before the read starts.
    this.closing ??= Promise.resolve(this.reading).then(() => {
      if (typeof this.name === "string") fs.closeSync(this.fd);
    });
    return this.closing;
  }

  private mayBlock(): boolean {
    const { size = 0 } = this;
    const isSmall = size > 0 && size <= SMALL_FILE_BYTES && this.position <= size;
    return isSmall && Math.abs(now() - lastTrip) < BLOCKING_MS;
  }

  private readNow(buffer: Uint8Array, length: number): number {
    try {
      return this.counted(fs.readSync(this.fd, buffer, 0, length, null));
    } catch (error) {
      throw nameFile(error, this.name);
    }
  }

  private counted(count: number): number {
    this.position += count;
    this.allowed -= count;
    return count;
  }
}

/** Waits in the event loop. A read in the thread pool could not be cancelled, and would block the exit. */
class PipeInput implements Input {
  readonly size = undefined;
  private readonly socket: Socket;
  private unread = new Uint8Array(0);
  private ended = false;
  private failure: unknown = undefined;
  private wake = () => {};

  constructor(fd: number, name: string | number, terminal: boolean) {
    const buffer = new Uint8Array(PIPE_BYTES);
    const callback = (count: number) => {
      this.unread = buffer.subarray(0, count);
      this.wake();
      return false;
    };
    const options = { onread: { buffer, callback } } as SocketConstructorOpts;
    this.socket = terminal
      ? new ReadStream(fd, options)
      : new Socket({ ...options, fd, readable: true, writable: false });
    // libuv itself spares the standard descriptors, and opens a terminal anew.
    if (typeof name === "number" && fd > 2 && !terminal) keepDescriptor(this.socket);
    this.socket.on("end", () => this.end());
    this.socket.on("error", (error) => this.end(nameFile(error, name)));
  }

  async read(buffer: Uint8Array): Promise<number> {
    if (this.unread.length === 0 && !this.ended)
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.socket.resume();
      });
    if (this.unread.length === 0 && this.failure) throw this.failure;
    const bytes = this.unread.subarray(0, buffer.length);
    buffer.set(bytes);
    this.unread = this.unread.subarray(bytes.length);
    return bytes.length;
  }

  async close(): Promise<void> {
    this.unread = new Uint8Array(0);
    this.socket.destroy();
    this.end();
  }

  private end(failure?: unknown): void {
    this.ended = true;
    this.failure ??= failure;
    this.wake();
  }
}

/** A socket closes its descriptor, and Node can neither copy one nor take it back. So this one is only put to rest. */
function keepDescriptor(socket: Socket): void {
  socket._destroy = (error, done) => {
    (socket as { _handle?: { readStop(): void } })._handle?.readStop();
    socket.unref();
    done(error);
  };
}
