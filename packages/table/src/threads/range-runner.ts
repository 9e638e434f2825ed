import { type Batch, Parser, type Repair, Writer } from "@procflow/csv-wasm";
import { Chain } from "../run/chain.js";
import { startWork } from "../run/works.js";
import { rowsOfBatch } from "../sources/text-reader.js";
import { FileRanges } from "./file-ranges.js";
import type { Assignment, Done, Outcome, Range, WorkerData } from "./messages.js";

/** A wrong guess can open a quote that never closes, so a last row is followed only this far. */
const OVERSHOOT_BYTES = 1 << 18;

/** Does ranges of a file ahead of their turn, on any thread. It tells nobody of what it meets. */
export class RangeRunner {
  readonly file: FileRanges;
  private chain: Chain;
  private readonly assignment: Assignment;
  private readonly buffers: SharedArrayBuffer[];
  private output: Buffer = Buffer.alloc(0);
  private used = 0;

  constructor({ assignment, buffers }: WorkerData) {
    this.assignment = assignment;
    this.buffers = buffers;
    this.file = new FileRanges(assignment);
    this.chain = this.startChain();
  }

  run(range: Range): Outcome {
    this.output = Buffer.from(this.buffers[range.slot] as SharedArrayBuffer);
    this.used = 0;
    let done: Done | undefined;
    try {
      done = this.attempt(range);
    } catch {
      // A fault may come of a wrong guess, and its place is not known here. The main thread reads the range again.
      this.chain.close();
      this.chain = this.startChain();
    }
    return { index: range.index, slot: range.slot, done };
  }

  close(): void {
    this.chain.close();
  }

  private attempt({ from, to }: Range): Done {
    const { file, assignment } = this;
    const [start, end] = [file.guessRowStart(from), file.guessRowStart(to)];
    const repairs: string[] = [];
    const noting = { onRepair: ({ kind }: Repair) => void repairs.push(kind) };
    const onSurplus = () => void repairs.push("surplus");
    const parser = new Parser(assignment.format, {
      onSurplus,
      ...assignment.reading,
      ...(assignment.format !== "record" && noting),
    });
    const { writing } = assignment;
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
      return { start, read: { bytes, rows, lines }, written, repairs, parts: this.chain.take() };
    } finally {
      parser.close();
      writer?.close();
    }
  }

  private take(batch: Batch, writer: Writer | undefined): void {
    for (const rows of this.chain.push(rowsOfBatch(batch, {}))) {
      if (rows instanceof Promise) throw new TypeError("Only the main thread can wait.");
      if (!writer) continue;
      writer.writeCells(rows.cells, rows.rowCount);
      for (const bytes of writer.flush()) this.append(bytes);
    }
  }

  private append(bytes: Uint8Array): void {
    // Unlike `set`, `fill` copies into shared memory at full speed. It throws for an output too large to hold.
    if (bytes.length > 0) this.output.fill(bytes, this.used, this.used + bytes.length);
    this.used += bytes.length;
  }

  private startChain(): Chain {
    return new Chain(this.assignment.tasks.map((task) => ({ work: startWork(task) })));
  }
}
