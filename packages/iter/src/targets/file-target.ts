import type { Awaitable } from "../engine/protocol/thenable.js";
import type { Output } from "../files/direct-output.js";
import { NO_BYTES } from "../text/bytes.js";
import { type Target, type TargetEvents, withinGrace } from "./target.js";

const HIGH_WATER_BYTES = 512 * 1024;

/**
 * Writes one buffer while the next fills. So small chunks are joined without ever waiting for more, and
 * the source may reuse its own buffer.
 */
export class FileTarget implements Target<Uint8Array> {
  private filling = NO_BYTES;
  private spare = NO_BYTES;
  private length = 0;
  private flushing: Promise<void> | undefined = undefined;
  private failure: unknown = undefined;
  private onRoom: ((wanted: true) => void) | undefined = undefined;

  constructor(
    private readonly output: Output,
    private readonly events: TargetEvents,
  ) {}

  write(chunk: Uint8Array): Awaitable<boolean> {
    if (chunk.length === 0) return true;
    const needed = this.length + chunk.length;
    if (needed > this.filling.length) {
      const larger = new Uint8Array(Math.max(needed, 2 * this.filling.length));
      larger.set(this.filling.subarray(0, this.length));
      this.filling = larger;
    }
    this.filling.set(chunk, this.length);
    this.length = needed;
    this.flushing ??= this.flush();
    if (this.length < HIGH_WATER_BYTES) return true;
    return new Promise((resolve) => {
      this.onRoom = resolve;
    });
  }

  async finish(): Promise<void> {
    await this.flushing;
    if (this.failure) throw this.failure;
    await this.output.commit();
  }

  /** Where the output is written directly, the items before the error still belong in it. */
  async abort(): Promise<void> {
    await withinGrace(this.flushing);
    await this.output.discard();
  }

  private async flush(): Promise<void> {
    try {
      while (this.length > 0) {
        const bytes = this.filling.subarray(0, this.length);
        [this.filling, this.spare, this.length] = [this.spare, this.filling, 0];
        this.onRoom?.(true);
        await this.output.write(bytes);
      }
      this.flushing = undefined;
    } catch (error) {
      this.failure = error;
      this.events.fail(error);
    }
  }
}
