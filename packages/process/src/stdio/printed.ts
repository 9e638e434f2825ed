import { ByteQueue, TAIL } from "./byte-queue.js";
import { LineWatch } from "./line-watch.js";
import type { Output } from "./output.js";

/** Looks at a command's stdout in passing, whoever reads it: its end for an error, and its lines for `waitFor`. */
export class Printed {
  private readonly kept = new ByteQueue();
  private lines: LineWatch | undefined = undefined;

  get isWatched(): boolean {
    return this.lines !== undefined;
  }

  observe(chunk: Uint8Array): void {
    this.lines?.push(chunk);
    // A copy, since the chunk is the reader's to change or transfer.
    this.kept.push(Buffer.from(chunk.subarray(-TAIL - 1)));
    this.kept.keepLast(TAIL + 1);
  }

  tail(): string {
    return this.kept.tail();
  }

  /** The lines of `output`, from its start if it is all still there, and otherwise from its last 8 KiB. */
  watch(output: Output): LineWatch {
    if (this.lines) return this.lines;
    const lines = new LineWatch((held) => output.hold(held));
    const whole = this.kept.length <= TAIL;
    lines.push(
      output.peek() ?? (whole ? this.kept.join() : Buffer.from(this.tail().replace(/^[^\n]*\n/, ""))),
    );
    void output.closed.then(() => lines.end());
    this.lines = lines;
    return lines;
  }
}
