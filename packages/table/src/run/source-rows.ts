import { LACKING, Reshaper } from "@procflow/csv-wasm/cells";
import { SAMPLE_BYTES } from "@procflow/csv-wasm/internal";
import { AUTO_ROWS } from "@procflow/csv-wasm/values";
import type { Segment, SourcePass } from "../plan/plan.js";
import { copyRows, type Rows } from "../plan/rows.js";
import type { Sample, Shape } from "../plan/shape.js";

/** Reads the rest of a file with the help of other threads, if they gain. It gives the rows that they have not done. */
export type Share = (segment: Segment) => Promise<AsyncIterable<Iterable<Rows>> | undefined>;

/** A file that is being read, with what is left of its latest part. */
interface Cursor {
  readonly segment: Segment;
  readonly parts: AsyncIterator<Iterable<Rows>>;
  rest: Iterator<Rows>;
}

/** The rows of all files of a source, in the source's columns. It can read a sample ahead without losing it. */
export class SourceRows {
  private readonly segments: AsyncIterator<Segment>;
  private cursor: Cursor | undefined = undefined;
  private readonly held: Rows[] = [];
  private heldRows = 0;
  private heldBytes = 0;
  private isWatched = false;
  /** The last held batch is the reader's own view. Most samples are one batch, and so need no copy. */
  private holdsView = false;
  /** No more rows can join the sample. */
  private hasEnded = false;
  /** What ended the sample, to be thrown after its rows. */
  private fault: { error: unknown } | undefined = undefined;

  constructor(
    source: SourcePass,
    private readonly shape: Shape,
  ) {
    this.segments = (async function* () {
      yield* source.segments();
    })();
  }

  async sample(bytes = Infinity): Promise<Sample> {
    while (!this.hasSample(bytes)) await this.readAhead();
    return this.sampleSoFar();
  }

  async watchSample(): Promise<boolean> {
    if (this.hasSample(SAMPLE_BYTES) && !this.isWatched) return false;
    this.copyView();
    this.isWatched ||= !(await this.current())?.segment.shared;
    return this.isWatched;
  }

  sampleSoFar(): Sample & { isComplete: boolean } {
    return { shape: this.shape, rows: this.held, isComplete: this.hasSample(SAMPLE_BYTES) };
  }

  /** All rows, with just the columns in `keep` if it is given. Where it is empty, only their number is right. */
  async *parts(keep: readonly number[] | undefined, share: Share): AsyncGenerator<Iterable<Rows>> {
    if (this.held.length > 0 || this.isWatched) yield* this.reshaped(this.heldParts(), keep);
    if (this.fault) return yield failing(this.fault.error);
    this.hasEnded = true;
    for (let cursor = await this.current(); cursor; cursor = await this.advance()) {
      const { reader, places } = cursor.segment;
      const columns = places && keep ? keep.map((column) => places[column] as number) : (places ?? keep);
      const isNarrowed = keep && columns && !columns.includes(LACKING) && reader.narrow(columns);
      const parts = restOf(cursor, share);
      yield* this.reshaped(
        parts,
        isNarrowed ? undefined : columns,
        keep ? undefined : reader.shape,
        reader.shape,
      );
    }
  }

  private hasSample(bytes: number): boolean {
    return this.hasEnded || this.heldRows >= AUTO_ROWS || this.heldBytes >= bytes;
  }

  /** The rows of the sample. One that is watched grows meanwhile, here or where a step asks for all of it. */
  private async *heldParts(): AsyncGenerator<Iterable<Rows>> {
    for (let given = 0; given < this.held.length || (this.isWatched && !this.hasSample(SAMPLE_BYTES)); ) {
      if (given === this.held.length) await this.readAhead();
      const part = this.held.slice(given);
      given += part.length;
      yield part;
    }
  }

  private copyView(): void {
    if (this.holdsView) this.held.push(copyRows(this.held.pop() as Rows));
    this.holdsView = false;
  }

  /** Holds the next batch, if there is one. */
  private async readAhead(): Promise<void> {
    this.copyView();
    try {
      for (let cursor = await this.current(); cursor; cursor = await this.advance()) {
        const { reader, places } = cursor.segment;
        const next = await nextRows(cursor);
        if (!next) continue;
        this.holdsView = !places && !this.isWatched;
        for await (const part of this.reshaped([[next]], places, reader.shape, reader.shape))
          for (const rows of part) this.held.push(this.holdsView ? rows : copyRows(rows));
        this.heldRows += next.rowCount;
        this.heldBytes += next.cells.length;
        return;
      }
    } catch (error) {
      this.fault = { error };
    }
    this.hasEnded = true;
  }

  /** With `bounds`, a value past its columns is an error. A column that a tagged `file` lacks is a missing key. */
  private async *reshaped(
    parts: AsyncIterable<Iterable<Rows>> | Iterable<Iterable<Rows>>,
    columns: readonly number[] | undefined,
    bounds?: Shape,
    file?: Shape,
  ): AsyncGenerator<Iterable<Rows>> {
    const lacking = file?.hasTags ? ({ lacking: "missing" } as const) : undefined;
    const reshaper = columns?.length ? new Reshaper(columns, bounds?.columns.length, lacking) : undefined;
    function* reshape(part: Iterable<Rows>): Generator<Rows> {
      for (const rows of part) yield* (reshaper as Reshaper).push(rows);
    }
    try {
      for await (const part of parts) yield reshaper ? reshape(part) : part;
    } finally {
      reshaper?.close();
    }
  }

  private async current(): Promise<Cursor | undefined> {
    return this.cursor ?? this.advance();
  }

  private async advance(): Promise<Cursor | undefined> {
    const { done, value: segment } = await this.segments.next();
    this.cursor = done
      ? undefined
      : { segment, parts: segment.reader.parts()[Symbol.asyncIterator](), rest: [].values() };
    return this.cursor;
  }
}

/** A part that throws when it is read, as the part in which the fault was met would have. */
function failing(error: unknown): Iterable<Rows> {
  return {
    [Symbol.iterator]() {
      throw error;
    },
  };
}

async function nextRows(cursor: Cursor): Promise<Rows | undefined> {
  for (;;) {
    const rows = cursor.rest.next();
    if (!rows.done) return rows.value;
    const part = await cursor.parts.next();
    if (part.done) return undefined;
    cursor.rest = part.value[Symbol.iterator]();
  }
}

async function* restOf({ segment, parts, rest }: Cursor, share: Share): AsyncGenerator<Iterable<Rows>> {
  yield { [Symbol.iterator]: () => rest };
  yield* (await share(segment)) ?? { [Symbol.asyncIterator]: () => parts };
}
