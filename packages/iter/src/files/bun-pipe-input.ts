import fs from "node:fs";
import { nameFile } from "./descriptor.js";

declare const Bun: { file(fd: number): { stream(): ReadableStream<Uint8Array> } };

/** Reads a pipe or terminal on Bun, whose `net.Socket` takes a descriptor and then never reads it. */
export class BunPipeInput {
  readonly size = undefined;
  private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
  private unread: Uint8Array = new Uint8Array(0);
  private closing: Promise<void> | undefined = undefined;

  constructor(
    private readonly fd: number,
    private readonly name: string | number,
  ) {
    this.reader = Bun.file(fd).stream().getReader();
  }

  async read(buffer: Uint8Array): Promise<number> {
    while (this.unread.length === 0) {
      const next = await this.reader.read().catch((error) => Promise.reject(nameFile(error, this.name)));
      if (next.done) return 0;
      this.unread = next.value;
    }
    const bytes = this.unread.subarray(0, buffer.length);
    buffer.set(bytes);
    this.unread = this.unread.subarray(bytes.length);
    return bytes.length;
  }

  close(): Promise<void> {
    this.unread = new Uint8Array(0);
    const release = () => {
      if (typeof this.name === "string") fs.closeSync(this.fd);
    };
    // Cancelling rejects only with a failure that `read` has already reported.
    this.closing ??= this.reader.cancel().then(release, release);
    return this.closing;
  }
}
