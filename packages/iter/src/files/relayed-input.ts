import type { ChildProcess, spawn } from "node:child_process";
import fs from "node:fs";
import type { Socket } from "node:net";
import { resolve as resolvePath } from "node:path";
import { onExit } from "./on-exit.js";

/**
 * macOS sends no event when the last writer of a FIFO leaves, so the event loop would wait for ever. There
 * `cat` reads it, as only a blocking read sees the end. Gives undefined for any other file or system.
 */
export function relayFifo(name: string | number): RelayedInput | undefined {
  if (process.platform !== "darwin") return undefined;
  // A child does not inherit our other descriptors, so their names mean nothing to it.
  const file = typeof name === "string" && /^\/dev\/fd\/\d+$/.test(name) ? Number(name.slice(8)) : name;
  const stats = typeof file === "number" ? fs.fstatSync(file) : fs.statSync(file, { throwIfNoEntry: false });
  // A plain pipe is on no device, and does tell of its end.
  if (!stats?.isFIFO() || stats.dev === 0) return undefined;
  // It must not be opened here: a waiting writer could come and go before `cat` has opened it too.
  if (typeof file === "string") fs.accessSync(file, fs.constants.R_OK);
  return new RelayedInput(file);
}

class RelayedInput {
  readonly size = undefined;
  private readonly relay: Promise<Relay>;

  constructor(file: string | number) {
    const target = typeof file === "string" ? resolvePath(file) : file;
    // Loaded here, so that programs which never need a relay do not pay for it at start-up.
    this.relay = import("node:child_process").then(({ spawn }) => new Relay(spawn, target));
    // `read` reports the failure.
    this.relay.catch(() => {});
  }

  async read(buffer: Uint8Array): Promise<number> {
    return (await this.relay).read(buffer);
  }

  close(): Promise<void> {
    return this.relay.then(
      (relay) => relay.close(),
      () => {},
    );
  }
}

class Relay {
  private readonly cat: ChildProcess;
  private readonly pipe: Socket;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private readonly failure: Promise<Error | undefined>;
  private readonly cancelCleanup: () => void;
  private unread: Uint8Array = new Uint8Array(0);
  private closed = false;

  constructor(start: typeof spawn, file: string | number) {
    const byPath = typeof file === "string";
    this.cat = start("/bin/cat", byPath ? [file] : [], {
      stdio: [byPath ? "ignore" : file, "pipe", "ignore"],
      // Out of reach of Ctrl-C, which the program may handle and then read on.
      detached: true,
    });
    this.failure = new Promise((resolve) => {
      const message = `Could not read the FIFO ${byPath ? `'${file}'` : `on descriptor ${file}`} to its end.`;
      this.cat.on("error", (cause) => resolve(new Error(message, { cause })));
      this.cat.on("exit", (code) => resolve(code === 0 ? undefined : new Error(message)));
    });
    this.pipe = this.cat.stdout as Socket;
    this.chunks = this.pipe[Symbol.asyncIterator]();
    this.cancelCleanup = onExit(() => this.cat.kill());
    this.keepAlive("unref");
  }

  async read(buffer: Uint8Array): Promise<number> {
    if (this.unread.length === 0) {
      this.keepAlive("ref");
      try {
        const next = await this.chunks.next();
        const failure = next.done && (await this.failure);
        if (failure) throw failure;
        if (!next.done) this.unread = next.value;
      } catch (error) {
        if (!this.closed) throw error;
      } finally {
        this.keepAlive("unref");
      }
    }
    const bytes = this.unread.subarray(0, this.closed ? 0 : buffer.length);
    buffer.set(bytes);
    this.unread = this.unread.subarray(bytes.length);
    return bytes.length;
  }

  close(): void {
    this.closed = true;
    this.cat.kill();
    this.pipe.destroy();
    this.cancelCleanup();
  }

  /** Only a pending read keeps the program running. */
  private keepAlive(method: "ref" | "unref"): void {
    this.cat[method]();
    if (!this.pipe.destroyed) this.pipe[method]?.();
  }
}
