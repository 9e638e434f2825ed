import type { Batch } from "@procflow/transforms";
import type { TableWriter } from "@procflow/transforms/table";
import type { FileTable, Job } from "../job.js";
import type { Plan, Work } from "../verbs/work.js";
import { Crew, type Division } from "./crew.js";
import type { FileRanges } from "./file-ranges.js";
import type { Done, Task } from "./task.js";

// From here, so that small runs do not load node:os.
export { availableParallelism } from "node:os";

/** About the output of a range. The variable lets tests cut a file at every kind of place. */
const RANGE_BYTES = Number(process.env.FLATDATA_RANGE_BYTES) || 1 << 23;

/** What the caller does with the rows of a table, for other threads to do alike. */
export interface Sharing {
  narrowing?: Parameters<FileTable["narrow"]>[0];
  plan?: Plan;
  /** Started from `plan`. */
  work?: Work;
  writer?: Pick<TableWriter, "twin" | "position" | "skip">;
  /** Hears how many rows were done elsewhere. */
  onRows?(count: number): void;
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
export class SharedReading {
  private readonly input: ReturnType<FileTable["takeOver"]>;
  /** How far the table has come. */
  private at: number;
  /** What the crew was told of the output, which may have had no row yet. */
  private wroteOneColumn = false;
  private readonly toldRepairs = new Set<string>();

  constructor(
    private readonly job: Job,
    private readonly table: FileTable,
    private readonly sharing: Sharing,
    private readonly place: Pick<Task, "path" | "format"> & { size: number },
  ) {
    this.input = table.takeOver();
    this.at = this.input.fed;
  }

  async *parts(threads: number): AsyncGenerator<Iterable<Batch>> {
    const { input, table } = this;
    const chunkBytes = table.source.latest.length;
    yield input.rest;
    const division = this.divide();
    const crew = new Crew(this.describeTask(), division, Math.min(threads, division.count));
    const { file } = crew.own;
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
          else await this.job.sink.lend(crew.outputOf(outcome), recycle);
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
      // Advice looks at the chunk that one thread would have had in hand.
      table.source.latest = file.copy(this.at - 1 - ((this.at - 1) % chunkBytes), chunkBytes);
      await crew.dismiss();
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
    const { rows = 0, fields } = this.sharing.writer?.position ?? {};
    const continuesOutput = written.rows === 0 || (rows > 0 && (fields === 1) === this.wroteOneColumn);
    const isInStep = start === this.at && this.input.position.atLineStart && file.startsLine(start);
    return isInStep && continuesOutput && repairs.every((kind) => this.toldRepairs.has(kind));
  }

  private skip({ read, written, part }: Done): void {
    const { work, writer, onRows } = this.sharing;
    work?.merge(part, this.input.position);
    onRows?.(read.rows);
    this.input.skip(read);
    writer?.skip(written.rows);
    this.advance(read.bytes);
  }

  private advance(bytes: number): void {
    this.at += bytes;
    this.table.source.bytesRead = this.at;
  }

  /** Ranges are shorter where rows grow on their way out, as by the keys of JSON. */
  private divide(): Division {
    const { writer } = this.sharing;
    const { rows, fields } = this.input.position;
    const added = writer ? 4 * fields + (writer.twin[1].keys?.join("").length ?? 0) : 0;
    const bytes = Math.ceil(RANGE_BYTES / (1 + (added * rows) / this.at));
    return { from: this.at, bytes, count: Math.max(0, Math.ceil((this.place.size - this.at) / bytes) - 1) };
  }

  private describeTask(): Task {
    const { plan, writer, narrowing } = this.sharing;
    const { path, format } = this.place;
    const { fields, separator } = this.input.position;
    const reading = {
      ...this.table.parserOptions,
      ...narrowing,
      ...(format === "csv" && { separator }),
      resume: { fields },
    };
    if (!writer) return { path, format, reading, plan, writing: undefined };
    const [to, { onRepair, ...options }] = writer.twin;
    this.wroteOneColumn = writer.position.fields === 1;
    const resume = { ...writer.position, rows: 1 };
    const writing = { format: to, options: { ...options, resume }, repairs: onRepair !== undefined };
    return { path, format, reading, plan, writing };
  }
}
