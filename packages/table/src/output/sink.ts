import type { Output } from "@procflow/iter/files";
import { platform } from "#platform";

const BUFFER_BYTES = 1 << 20;

/** Takes the bytes of one output. One buffer is written on another thread while the caller fills the other. */
export class Sink {
  /** The error of a failed write. */
  failure: unknown = undefined;
  /** Sees all output, in order, just before it is written. */
  onBytes: ((bytes: Uint8Array) => void) | undefined = undefined;
  private filling = platform.allocate(BUFFER_BYTES);
  private spare = platform.allocate(BUFFER_BYTES);
  private used = 0;
  private writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly output: Output,
    /** Hears of a failed write at once. */
    private readonly onFailure: () => void = () => {},
  ) {}

  /** Copies borrowed views and starts to write them. If their iterator throws, those before are still written. */
  async send(views: Iterable<Uint8Array>): Promise<void> {
    try {
      for (let view of views) {
        while (view.length > BUFFER_BYTES - this.used) {
          const room = BUFFER_BYTES - this.used;
          this.append(view.subarray(0, room));
          view = view.subarray(room);
          await this.flush();
        }
        this.append(view);
      }
    } finally {
      await this.flush();
    }
  }

  /** Starts to write bytes without a copy. They must stay as they are until `onWritten` is called, as it is after a failure too. */
  async lend(bytes: Uint8Array, onWritten?: () => void): Promise<void> {
    await this.flush();
    await this.settle();
    this.start(bytes, onWritten);
  }

  /** Waits until all that was sent is out. */
  async settle(): Promise<void> {
    await this.writing;
    if (this.failure) throw this.failure;
  }

  async commit(): Promise<void> {
    await this.settle();
    await this.output.commit();
  }

  /** Drops a file's replacement. On stdout, the rows before a fault still arrive. */
  async discard(): Promise<void> {
    await this.writing;
    await this.output.discard();
  }

  private append(bytes: Uint8Array): void {
    this.filling.set(bytes, this.used);
    this.used += bytes.length;
  }

  private async flush(): Promise<void> {
    if (this.used === 0) return;
    await this.settle();
    this.start(this.filling.subarray(0, this.used));
    [this.filling, this.spare, this.used] = [this.spare, this.filling, 0];
  }

  private start(bytes: Uint8Array, onWritten?: () => void): void {
    this.onBytes?.(bytes);
    this.writing = this.output
      .write(bytes)
      .catch((error) => {
        this.failure = error;
        this.onFailure();
      })
      .then(onWritten);
  }
}
