import type { Batch } from "@procflow/csv-wasm";
import type { OpenTable, TakenOver } from "@procflow/transforms/table";
import type { Segment, SharedFile } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Task } from "../plan/step.js";
import { narrowingTo, rowsOfBatches } from "../sources/text-reader.js";
import { Crew, type Division } from "./crew.js";
import type { FileRanges } from "./file-ranges.js";
import type { Assignment, Done } from "./messages.js";
import type { SharedOutput, Sharing } from "./share.js";

export { threadsAllowed } from "./allowance.js";

/** About the output of a range. */
const RANGE_BYTES = 1 << 23;

/** Reads the rest of a file on several threads, and gives the rows that the other threads have not done. */
export async function* readShared(
  segment: Segment,
  sharing: Sharing,
  threads: number,
): AsyncGenerator<Iterable<Rows>> {
  for await (const batches of new SharedReading(segment, sharing).parts(threads))
    yield rowsOfBatches(batches, segment.origin);
}

/**
 * Reads a file on several threads, with the result of one.
 *
 *   file     ├ head ┼── range 0 ──┼── range 1 ──┼── range 2 ──┼ tail ┤
 *   crew             ▲ guess: right ▲ guess: wrong ▲ a bad row
 *   table    ━━━━━━━━┄┄┄┄skips┄┄┄┄┄┄━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━
 *
 * The table's own parser and writer go through the file in order, and alone give notices and errors. They skip a
 * range that the crew began exactly where they stand, and found nothing to tell of. Any other they read themselves.
 */
class SharedReading {
  private readonly table: OpenTable;
  private readonly file: SharedFile;
  private readonly input: TakenOver;
  /** How far the table has come. */
  private at: number;
  /** What the crew was told of the output, which may have had no row yet. */
  private wroteOneColumn = false;
  private readonly toldRepairs = new Set<string>();

  constructor(
    private readonly segment: Segment,
    private readonly sharing: Sharing,
  ) {
    this.table = segment.reader.text as OpenTable;
    this.file = segment.shared as SharedFile;
    this.input = this.table.takeOver();
    this.at = this.input.fed;
  }

  async *parts(threads: number): AsyncGenerator<Iterable<Batch>> {
    const { input, table } = this;
    const chunkBytes = this.file.progress.latest.length;
    yield input.rest;
    const division = this.divide();
    const crew = new Crew(this.describeAssignment(), division, Math.min(threads, division.count));
    const { file } = crew.own;
    const release = this.file.hold();
    try {
      for (let index = 0; index < division.count; index++) {
        const from = division.from + index * division.bytes;
        const outcome = await crew.next();
        const { done } = outcome;
        if (done && this.at <= done.start) yield* this.readTo(done.start, file);
        const recycle = () => crew.recycle(outcome);
        if (done && this.canSkip(done, file)) {
          this.skip(done);
          if (done.written.bytes === 0) recycle();
          else await this.sharing.output?.sink.lend(crew.outputOf(outcome), recycle);
          continue;
        }
        recycle();
        if (this.at >= from + division.bytes) continue;
        const repairs = this.at === done?.start ? done.repairs : [];
        yield* this.readTo(file.guessRowStart(from + division.bytes), file);
        for (const kind of repairs) this.toldRepairs.add(kind);
      }
      yield* this.readTo(Infinity, file);
      yield input.end();
    } finally {
      await crew.dismiss();
      // Use the same chunk as a single-threaded run, so that an error message does not depend on the threads.
      this.file.progress.latest = file.copy(this.at - 1 - ((this.at - 1) % chunkBytes), chunkBytes);
      release();
      await table.close();
    }
  }

  private *readTo(end: number, file: FileRanges): Generator<Iterable<Batch>> {
    for (const piece of file.wholeRows(this.at, end, this.input)) {
      this.advance(piece.length);
      yield this.input.write(piece);
    }
  }

  private canSkip({ start, written, repairs }: Done, file: FileRanges): boolean {
    // The first row of an output is written in a way of its own, and decides how a single column is quoted.
    const { rows = 0, fields } = this.sharing.output?.writer.position ?? {};
    const continuesOutput = written.rows === 0 || (rows > 0 && (fields === 1) === this.wroteOneColumn);
    const isInStep = start === this.at && this.input.position.atLineStart && file.startsLine(start);
    return isInStep && continuesOutput && repairs.every((kind) => this.toldRepairs.has(kind));
  }

  private skip({ read, written, parts }: Done): void {
    const { chain, output, onRows } = this.sharing;
    const { rows, lines } = this.input.position;
    chain.merge(parts, { rows, lines, ...this.segment.origin });
    onRows?.(read.rows);
    this.input.skip(read);
    output?.writer.skip(written.rows);
    this.advance(read.bytes);
  }

  private advance(bytes: number): void {
    this.at += bytes;
    this.file.progress.bytesRead = this.at;
  }

  /** Ranges are shorter where rows grow on their way out, as by the keys of JSON. */
  private divide(): Division {
    const { output, settings } = this.sharing;
    const { rows, fields } = this.input.position;
    const added = output ? 4 * fields + (output.writer.twin[1].keys?.join("").length ?? 0) : 0;
    const bytes = Math.ceil((settings.rangeBytes || RANGE_BYTES) / (1 + (added * rows) / this.at));
    return { from: this.at, bytes, count: Math.max(0, Math.ceil((this.file.size - this.at) / bytes) - 1) };
  }

  private describeAssignment(): Assignment {
    const { steps, output, keep } = this.sharing;
    const format = this.table.format as Assignment["format"];
    const { fields, separator } = this.input.position;
    const reading = {
      ...this.table.parserOptions,
      ...(keep && narrowingTo(keep)),
      ...(format === "csv" && { separator }),
      resume: { fields },
    };
    return {
      descriptor: this.file.descriptor,
      format,
      reading,
      tasks: steps.map(({ task }) => task as Task),
      writing: output && this.describeWriting(output.writer),
    };
  }

  private describeWriting({ twin, position }: SharedOutput["writer"]): Assignment["writing"] {
    const [format, { onRepair, ...options }] = twin;
    this.wroteOneColumn = position.fields === 1;
    return {
      format,
      options: { ...options, resume: { ...position, rows: 1 } },
      repairs: onRepair !== undefined,
    };
  }
}
