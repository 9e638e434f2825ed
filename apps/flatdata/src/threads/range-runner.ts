import { type Batch, Parser, type Repair, Writer } from "@procflow/csv-wasm";
import { PASS_ON, startWork, type Work } from "../verbs/work.js";
import { FileRanges } from "./file-ranges.js";
import type { Done, Outcome, Range, Task } from "./task.js";

/** A wrong guess can open a quote that never closes, so a last row is followed only this far. */
const OVERSHOOT_BYTES = 1 << 18;
const MOST_OUTPUT_BYTES = 1 << 24;

/** Does ranges of a file ahead of their turn, on any thread. It tells nobody of what it meets. */
export class RangeRunner {
  readonly file: FileRanges;
  private work: Work;
  private output = new Uint8Array(0);
  private used = 0;

  constructor(private readonly task: Task) {
    this.file = new FileRanges(task);
    this.work = this.startWork();
  }

  run(range: Range): Outcome {
    this.output = new Uint8Array(range.buffer);
    this.used = 0;
    let done: Done | undefined;
    try {
      done = this.attempt(range);
    } catch {
      // A fault may come of a wrong guess, and its place is not known here. The main thread reads the range again.
      this.work.close();
      this.work = this.startWork();
    }
    return { index: range.index, buffer: this.output.buffer, done };
  }

  close(): void {
    this.work.close();
    this.file.close();
  }

  private attempt({ from, to }: Range): Done {
    const { file, task } = this;
    const [start, end] = [file.guessRowStart(from), file.guessRowStart(to)];
    const repairs: string[] = [];
    const noting = { onRepair: ({ kind }: Repair) => void repairs.push(kind) };
    const parser = new Parser(task.format, { ...task.reading, ...(task.format !== "record" && noting) });
    const { writing } = task;
    const writer =
      writing && new Writer(writing.format, { ...writing.options, ...(writing.repairs && noting) });
    const rowsBefore = writer?.position.rows ?? 0;
    try {
      let at = start;
      for (const piece of file.wholeRows(start, end, parser)) {
        if (at > end + OVERSHOOT_BYTES) break;
        at += piece.length;
        for (const batch of parser.push(piece)) this.take(batch, writer);
      }
      const { bytes, rows, lines, atLineStart } = parser.position;
      if (!atLineStart || !file.startsLine(at)) throw new RangeError("The last row does not end here.");
      const written = { bytes: this.used, rows: (writer?.position.rows ?? 0) - rowsBefore };
      return { start, read: { bytes, rows, lines }, written, repairs, part: this.work.take() };
    } finally {
      parser.close();
      writer?.close();
    }
  }

  private take(batch: Batch, writer: Writer | undefined): void {
    for (const rows of this.work.push(batch)) {
      if (!writer) continue;
      writer.writeCells(rows.cells, rows.rowCount);
      for (const bytes of writer.flush()) this.append(bytes);
    }
  }

  private append(bytes: Uint8Array): void {
    const size = this.used + bytes.length;
    if (size > MOST_OUTPUT_BYTES) throw new RangeError("The output is too large to hold.");
    if (size > this.output.length) {
      // Pages cost nothing until they are written.
      const grown = new Uint8Array(Buffer.allocUnsafeSlow(MOST_OUTPUT_BYTES).buffer);
      grown.set(this.output.subarray(0, this.used));
      this.output = grown;
    }
    this.output.set(bytes, this.used);
    this.used = size;
  }

  private startWork(): Work {
    return this.task.plan ? startWork(this.task.plan) : PASS_ON;
  }
}
