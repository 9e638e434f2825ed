import { ParseError } from "@procflow/csv-wasm";
import type { Enumerable } from "@procflow/iter";
import type { Format, Notice } from "@procflow/transforms";
import { createNotice, readSource } from "@procflow/transforms/internal";
import { type OpenTable, openTable, type TableSource } from "@procflow/transforms/table";
import type { FormatOptions, RowReader, TableFormat } from "../formats/format.js";
import { formatNamed } from "../formats/list.js";
import type { ObjectTaker, PassContext, Segment } from "../plan/plan.js";
import type { Origin } from "../plan/rows.js";
import type { Input, OpenInput } from "./input.js";
import { type Recognised, recognise } from "./recognise.js";
import { Rewindable } from "./rewindable.js";
import { seekingReader } from "./seeking-reader.js";
import { type Naming, textReader } from "./text-reader.js";

const SHRUNK = "The file became shorter while it was being read, so rows may be missing or cut off.";

/** One reading of one input, in any format: `open` it, read its `segment` once, and `close` it. */
export class FilePass {
  format!: TableFormat;
  reader!: RowReader;
  file: OpenInput | undefined = undefined;
  private rewindable: Rewindable | undefined = undefined;
  private heldNotices: Notice[] | undefined = undefined;
  private origin: Origin = {};
  private recognising: Promise<Recognised> | undefined = undefined;
  private opening: Promise<void> | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;

  /** `told` holds the notices about this input that earlier readings have given. */
  constructor(
    private readonly input: Input,
    private readonly naming: Naming,
    private readonly context: PassContext,
    private readonly told: Set<string>,
  ) {}

  /** Reads up to the first row of data. */
  open(): Promise<void> {
    this.opening ??= this.readHead();
    return this.opening;
  }

  /** Whether it can be closed now and opened again later. */
  get canReopen(): boolean {
    return this.file?.slice !== undefined;
  }

  segment(places: Segment["places"]): Segment {
    const { reader, origin } = this;
    this.rewindable?.stopKeeping();
    this.input.onTurn?.(this.format, this.reader.shape);
    const isShareable = this.format.splitsAtLines && reader.text?.isPlain;
    return { reader, origin, places, shared: isShareable ? this.file?.share?.() : undefined };
  }

  /** The objects that a reader of text makes with `options`, if they serve `taker` better than cells would. */
  async asObjects(taker: ObjectTaker, options: object): Promise<Enumerable<unknown> | undefined> {
    const found = await this.recognise();
    if (!("text" in found) || (taker !== "loop" && (await this.fitsInCells(taker)))) return undefined;
    await this.reader?.close();
    this.rewindable?.stopKeeping();
    return readSource(found.text, { ...options, onNotice: this.tell });
  }

  close(): Promise<void> {
    this.closing ??= this.release();
    return this.closing;
  }

  /** JSON may hold values that are no rows. In a stream a new key may also come at any time, which JSON output can take. */
  private async fitsInCells(taker: ObjectTaker): Promise<boolean> {
    const notices: Notice[] = [];
    this.heldNotices = notices;
    let fits = true;
    try {
      await this.open();
      const { format, hasArrayRows, hasOtherValues } = this.reader.text as OpenTable;
      fits = !hasArrayRows && !hasOtherValues && !(this.rewindable && taker === "json" && format === "json");
    } catch (error) {
      if (!(error instanceof ParseError) || error.code !== "not-a-row") throw error;
      fits = false;
    } finally {
      this.heldNotices = undefined;
      // Otherwise they are about a reading of the input that is not going to be used.
      if (fits) notices.forEach(this.tell);
    }
    return fits;
  }

  private recognise(): Promise<Recognised> {
    this.recognising ??= this.lookAtStart();
    return this.recognising;
  }

  private async lookAtStart(): Promise<Recognised> {
    const file = await this.input.open();
    this.file = file;
    if (this.closing) await file.close();
    this.rewindable = file.repeatable ? undefined : new Rewindable(file.bytes);
    return recognise(viewOf(file, this.rewindable), this.input.options.format, {
      createSpill: () => this.context.createSpill(),
      onCommit: () => this.rewindable?.stopKeeping(),
    });
  }

  private async readHead(): Promise<void> {
    const { input, context } = this;
    const found = await this.recognise();
    const file = this.file as OpenInput;
    const { format } = input.options;
    if ("text" in found) {
      const table = await openTable(found.text, {
        ...input.options,
        format: format as Format,
        onNotice: this.tell,
      });
      this.format = formatNamed(table.format);
      this.origin = { file: file.name, hasNoLines: !this.format.hasLines };
      this.reader = textReader(table, this.origin, this.naming, input.options.keyed === true);
    } else {
      this.format = found.format;
      this.origin = { file: file.name, hasNoLines: true };
      const services = { tell: this.tell, createSpill: () => context.createSpill() };
      this.reader = await seekingReader(found, input.options as FormatOptions, services, this.origin);
    }
    if (this.closing) await this.reader.close();
    input.onTurn?.(this.format, this.reader.shape);
  }

  private readonly tell = (notice: Notice): void => {
    if (this.heldNotices?.push(notice) || this.told.has(notice.message)) return;
    this.told.add(notice.message);
    if (this.input.options.onNotice) this.input.options.onNotice(notice);
    else this.context.settings.tell(notice, this.file?.name);
  };

  private async release(): Promise<void> {
    await Promise.all([this.reader?.close(), this.file?.close()]);
    if (this.file?.hasShrunk) this.tell(createNotice("doubt", "file-shrank", 1, SHRUNK));
  }
}

/** An open input as the readers of transforms take it. */
export function viewOf(file: OpenInput, bytes = file.bytes): TableSource {
  const { name, repeatable, slice } = file;
  const onChunk = (chunk: Uint8Array | string) => typeof chunk !== "string" && file.onChunk?.(chunk);
  return { ...file, name, bytes, repeatable, slice, onChunk, size: () => file.size?.() };
}
