import { LACKING, type Misfits, Reshaper, type Rows, WideRowError } from "@procflow/csv-wasm/cells";
import type { Batch, Format } from "@procflow/transforms";
import type { FileTable, Job } from "../job.js";
import type { OpenRequest } from "../read.js";
import { InputError } from "../report/errors.js";

/** One file of an input. */
export interface InputFile {
  table: FileTable;
  /** Where the file has each column of the input, or LACKING. Undefined if it has just those, in their order. */
  columns: number[] | undefined;
}

/** The files of a job as one table, whose columns are the union of theirs. */
export class Input {
  /** A distinct name for each column: none if the input is empty, and `column_1`… if it has no header. */
  readonly keys: string[] = [];
  /** The names as they were first typed. */
  header: string[] | undefined = undefined;
  /** That of the first file. */
  format: Format = "csv";
  /** The files that are open, by their index. */
  private readonly waiting = new Map<number, FileTable>();
  private readonly watched = new Map<Misfits, FileTable | undefined>();

  private constructor(
    private readonly job: Job,
    private readonly indexes: readonly number[],
    readonly request: OpenRequest,
  ) {}

  /** Reads the header of each of the job's files, or of those with these indexes. */
  static async open(
    job: Job,
    indexes = job.files.map((_, index) => index),
    request: OpenRequest = {},
  ): Promise<Input> {
    const input = new Input(job, indexes, request);
    const known = new Set<string>();
    for (const file of indexes) {
      const table = await job.open({ ...request, file });
      if (file === indexes[0]) input.format = table.format;
      for (const [column, key] of table.keys.entries()) {
        if (known.has(key)) continue;
        known.add(key);
        if (table.header) input.header ??= [...input.keys];
        input.header?.push(table.header?.[column] ?? key);
        input.keys.push(key);
      }
      // There may be more files than descriptors, so those that can be opened again are.
      if (indexes.length > 1 && table.path !== undefined && table.size !== undefined) await table.close();
      else input.waiting.set(file, table);
    }
    return input;
  }

  /** The names to show to the user. */
  get names(): string[] {
    return this.header ?? this.keys;
  }

  /** Each file that is not empty, open until the next is asked for. */
  async *files(): AsyncGenerator<InputFile> {
    for (const file of this.indexes) {
      const table = this.waiting.get(file) ?? (await this.job.open({ ...this.request, file }));
      // Messages name this file from here on.
      await this.job.openSource(file);
      const checked = this.request.fit && table.hasArrayRows ? refusingWideRows(table) : table;
      if (table.keys.length > 0) yield { table: checked, columns: this.placesIn(table) };
      await table.close();
      for (const [misfits, origin] of this.watched)
        if (misfits.found && !origin) this.watched.set(misfits, table);
    }
  }

  /** All rows, in a part for each chunk of input. With `keep`, they hold just those columns. */
  async *parts(keep?: number[]): AsyncGenerator<Iterable<Rows>> {
    for await (const file of this.files()) yield* partsOf(file, keep);
  }

  /** Notes the file in which each of these has its first value, for `fileOf`. Call it before reading. */
  watch(all: readonly Misfits[]): void {
    for (const misfits of all) this.watched.set(misfits, undefined);
  }

  fileOf(misfits: Misfits): FileTable | undefined {
    return this.watched.get(misfits);
  }

  private placesIn({ keys, header }: FileTable): number[] | undefined {
    const isSame = keys.length === this.keys.length && keys.every((key, column) => key === this.keys[column]);
    if (isSame || !header) return undefined;
    const places = new Map(keys.map((key, column) => [key, column]));
    return this.keys.map((key) => places.get(key) ?? LACKING);
  }
}

/** The rows of one file, with the columns of the input or those of them in `keep`. */
export async function* partsOf(
  { table, columns }: InputFile,
  keep?: number[],
  read: () => AsyncIterable<Iterable<Rows>> = () => table.parts(),
): AsyncGenerator<Iterable<Rows>> {
  const select = columns && keep ? keep.map((column) => columns[column] as number) : (columns ?? keep);
  if (!select || (keep && !select.includes(LACKING) && table.narrow({ select }))) return yield* read();
  const reshaper = new Reshaper(select, keep ? undefined : table.keys.length);
  try {
    for await (const part of read()) yield flatMap<Rows, Rows>(part, (rows) => reshaper.push(rows));
  } finally {
    reshaper.close();
  }
}

/** The parser of JSON does not hold arrays to the width of the header, as the others do with `fit`. */
function refusingWideRows(table: FileTable): FileTable {
  async function* parts() {
    const checker = new Reshaper([0], table.keys.length);
    const check = (batch: Batch) => {
      Array.from(checker.push(batch));
      return [batch];
    };
    try {
      for await (const part of table.parts()) yield flatMap(part, check);
    } finally {
      checker.close();
    }
  }
  return { ...table, parts };
}

/** Passes each batch through a step, as it is asked for. */
export function* flatMap<In, Out>(part: Iterable<In>, step: (rows: In) => Iterable<Out>): Generator<Out> {
  try {
    for (const rows of part) yield* step(rows);
  } catch (error) {
    if (!(error instanceof WideRowError)) throw error;
    throw new InputError(
      `Row ${error.place.row} has a value past the last column, which would be lost or misplaced. ` +
        "Mend the row, or give the header a name for that column.",
    );
  }
}
