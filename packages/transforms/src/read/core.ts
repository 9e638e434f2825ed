import { describe } from "@procflow/iter/engine";
import { amend } from "../amend.js";
import { GZIP_DATA, wrongFormat } from "../formats/foreign.js";
import { opensJson, START_BYTES } from "../formats/recognise.js";
import { FORMATS, type Format, formatOfContent } from "../formats/text-formats.js";
import { createNotice } from "../notice.js";
import { type Chunk, holdStart, type Push } from "../push.js";
import type { ReadContext } from "./context.js";
import { looksLike, passesAsText } from "./mistakes.js";
import type { OpenOptions } from "./options.js";
import { type Consume, TableReader } from "./table-reader.js";

/** What a caller makes of a table. */
export interface TableUse<Out> {
  /** Takes the head and the rows. Only a caller that sets the format to JSON may leave it out. */
  readonly rows?: Consume<Out>;
  /** Takes JSON as it is, and not as rows of cells. */
  readonly json?: ((options: OpenOptions) => Push<Uint8Array, Out>) | undefined;
  /** JSON in place of delimited text is an error, and not just a doubt. */
  readonly refusesJson?: boolean | undefined;
}

const UTF8 = new TextEncoder();
const LINES_ADVICE = "Remove .lines, as the reader takes the bytes and finds the rows itself.";

/**
 * The core of every reader. It takes bytes or text, refuses what is no table, settles the format, and hands the
 * table to its `use`. It never waits: a driver feeds it.
 */
export class ReaderCore<Out> implements Push<Chunk, Out> {
  private readonly input = holdStart((start, ended) => this.decide(start, ended));
  private isText: boolean | undefined = undefined;
  /** The first half of a surrogate pair that ended a chunk of text. */
  private heldText = "";
  /** How many chunks of text have come, while none has held a line end. */
  private openLines = 0;

  constructor(
    private readonly options: OpenOptions,
    private readonly context: ReadContext,
    private readonly use: TableUse<Out>,
  ) {}

  *write(chunk: Chunk): Generator<Out> {
    try {
      yield* this.input.write(this.toBytes(chunk));
    } catch (error) {
      throw this.context.explain(error);
    }
  }

  *end(): Generator<Out> {
    if (this.heldText) yield* this.write(UTF8.encode(this.heldText));
    if (this.openLines > 2) {
      const problem = "The text came in pieces with no line end among them, and so is one row.";
      this.context.tell(createNotice("doubt", "lines", 1, `${problem} If they are lines: ${LINES_ADVICE}`));
    }
    try {
      yield* this.input.end();
    } catch (error) {
      throw this.context.explain(error);
    }
  }

  close(): void {
    this.input.close?.();
  }

  private toBytes(chunk: Chunk): Uint8Array {
    this.isText ??= typeof chunk === "string";
    if (typeof chunk === "string") {
      this.watchLines(chunk);
      const text = this.heldText + chunk;
      this.heldText = text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : "";
      return UTF8.encode(this.heldText ? text.slice(0, -1) : text);
    }
    if (ArrayBuffer.isView(chunk) && chunk.BYTES_PER_ELEMENT === 1) return chunk;
    const reader = this.options.format ?? "table";
    throw new TypeError(`The ${reader} reader takes chunks of bytes or text, but got ${describe(chunk)}.`);
  }

  private watchLines(text: string): void {
    const { format = "csv" } = this.options;
    if (this.openLines < 0 || !FORMATS[format].isDelimited) return;
    if (this.openLines > 0 && this.context.isLines)
      throw new TypeError(`The ${format} reader got lines without their ends. ${LINES_ADVICE}`);
    if (/[\r\n]/.test(text)) this.openLines = -1;
    else if (text.length > 1 || this.context.isLines) this.openLines++;
  }

  private decide(start: Uint8Array, ended: boolean): Push<Uint8Array, Out> | undefined {
    const { options, context } = this;
    if (!this.isReadable(start, ended)) return undefined;
    const given = options.format ?? impliedFormat(options) ?? context.entryFormat;
    const format = given ?? this.recognise(start, ended);
    if (format === undefined) return undefined;
    if (given !== undefined && FORMATS[given].isDelimited) {
      const isJson = opensJson(start, ended || start.length >= START_BYTES);
      if (isJson === undefined) return undefined;
      if (isJson && this.use.refusesJson) {
        const advice = "Read it with fromJsonToRows, or with readTable and ";
        throw wrongFormat("JSON", [advice, { format: "json" }, "."]);
      }
      if (isJson && !options.strict) context.tell(looksLike("json", given));
    } else if (given === undefined && format !== "csv" && format !== context.declaredFormat) {
      const wording = [
        `Reading the input as ${format}, by its content. `,
        { format: undefined },
        " sets another.",
      ];
      context.tell(createNotice("guess", "format", 1, wording, { format }));
    }
    context.hasUtf16Mark = !FORMATS[format].startsFreely && (start[0] as number) >= 0xfe;
    // Text is decoded already, whatever the option says.
    const encoding = this.isText ? "utf-8" : context.decodedFrom ? undefined : options.encoding;
    return this.open(format, amend(options, { encoding, onError: context.skipping(options.onError) }));
  }

  private open(format: Format, options: OpenOptions): Push<Uint8Array, Out> {
    const { json, rows } = this.use;
    if (json && format === "json") return json(options);
    return new TableReader(format, options, this.context, rows as Consume<Out>);
  }

  /** Servers often declare the wrong type, so theirs counts only where the content shows none and allows it. */
  private recognise(start: Uint8Array, ended: boolean): Format | undefined {
    const shown = formatOfContent(start, ended);
    const { declaredFormat } = this.context;
    if (shown !== "csv" || declaredFormat === undefined) return shown;
    const opensBracket = start[0] === 0x5b || start[0] === 0x7b;
    return FORMATS[declaredFormat].isDelimited || opensBracket ? declaredFormat : shown;
  }

  private isReadable(start: Uint8Array, ended: boolean): boolean {
    if (this.isText) return true;
    // Our own formats can start with any signature, and a wrong file soon fails by itself. But gzip is worth naming.
    const { format = this.context.entryFormat } = this.options;
    const kinds = format !== undefined && FORMATS[format].startsFreely ? [GZIP_DATA] : undefined;
    return passesAsText(start, ended, this.context.container, kinds);
  }
}

function impliedFormat({ separator, path }: OpenOptions): Format | undefined {
  if (path !== undefined) return "json";
  return separator === undefined ? undefined : "csv";
}
