import type { Cells } from "@procflow/csv-wasm/cells";
import type { Format } from "@procflow/transforms";
import type { TableWriter } from "@procflow/transforms/table";
import type { Job } from "../job.js";
import { openOutput, outputFormat } from "../write.js";
import type { Input } from "./input.js";

/** The names of some columns, as an `Input` has them. */
export type Names = Pick<Input, "header" | "keys">;

/** The table that a verb writes. */
export class Output {
  readonly format: Format;
  readonly writer: TableWriter;

  /** `numbers` are the columns that the verb works out, which JSON gets as numbers. */
  constructor(
    private readonly job: Job,
    input: Input,
    { header, keys }: Names = input,
    numbers: readonly number[] = [],
  ) {
    this.format = outputFormat(job, input.format);
    const types = keys.map((_, column) => (numbers.includes(column) ? "number" : "string"));
    this.writer =
      this.format === "json"
        ? openOutput(job, "json", header ?? keys, numbers.length > 0 ? { types } : {})
        : openOutput(job, this.format, header);
  }

  write(results: Iterable<Cells>): Promise<void> {
    return this.job.sink.send(this.encode(results));
  }

  writeStrings(rows: Iterable<string[]>): Promise<void> {
    return this.job.sink.send(this.encodeStrings(rows));
  }

  end(): Promise<void> {
    return this.job.sink.send(this.writer.end());
  }

  /** The bytes of the rows, and of the header if it is still due, as views. */
  *encode(results: Iterable<Cells>): Generator<Uint8Array> {
    const { writer } = this;
    yield* writer.flush();
    for (const { cells, rowCount } of results) {
      writer.writeCells(cells, rowCount);
      yield* writer.flush();
    }
  }

  private *encodeStrings(rows: Iterable<string[]>): Generator<Uint8Array> {
    const { writer } = this;
    for (const row of rows) {
      writer.writeRow(row);
      if (writer.wantsFlush) yield* writer.flush();
    }
  }
}

/** The names of these columns of an input. */
export function namesOf({ header, keys }: Names, columns: readonly number[]): Names {
  const pick = (names: string[]) => columns.map((column) => names[column] as string);
  return { header: header && pick(header), keys: pick(keys) };
}

/** Some names and then others, each of which gets the first suffix from `_2` up if it is taken. */
export function withNames(first: readonly string[], more: readonly string[]): string[] {
  const taken = new Set(first.map((name) => name.trim()));
  const own = new Set(more.map((name) => name.trim()));
  const renamed = more.map((name) => {
    const stem = name.trim();
    if (stem === "" || !taken.has(stem)) return name;
    let suffix = 2;
    while (taken.has(`${stem}_${suffix}`) || own.has(`${stem}_${suffix}`)) suffix++;
    own.add(`${stem}_${suffix}`);
    return `${stem}_${suffix}`;
  });
  return [...first, ...renamed];
}

/** Whether a summary is for the eye, and not for another program. */
export function isShown({ sink, flags }: Job): boolean {
  return sink.isTerminal && flags.to === undefined;
}
