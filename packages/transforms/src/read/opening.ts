import { describe } from "@procflow/iter/engine";
import { amend } from "../amend.js";
import { GZIP } from "../compression/gzip.js";
import { type Format, formatOfContent, opensJson, START_BYTES } from "../formats/recognise.js";
import { createNotice } from "../notice.js";
import { type Chunk, holdStart, type Push } from "../push.js";
import type { ReadContext } from "./context.js";
import { looksLike, passesAsText, wrongFormat } from "./mistakes.js";
import type { OpenOptions } from "./options.js";

/** Makes the step that reads the bytes, once their format is known. */
export type OpenFormat<Out> = (format: Format, options: OpenOptions) => Push<Uint8Array, Out>;

const UTF8 = new TextEncoder();
const LINES_ADVICE = "Remove .lines, as the reader takes the bytes and finds the rows itself.";

/** The first step of every reader: takes bytes or text, refuses what is no table, and settles the format. */
export class Opening<Out> implements Push<Chunk, Out> {
  private readonly input = holdStart((start, ended) => this.decide(start, ended));
  private isText: boolean | undefined = undefined;
  /** The first half of a surrogate pair that ended a chunk of text. */
  private heldText = "";
  /** How many chunks of text have come, while none has held a line end. */
  private openLines = 0;

  /** With `refusesJson`, JSON in place of delimited text is an error and not just a doubt. */
  constructor(
    private readonly options: OpenOptions,
    private readonly context: ReadContext,
    private readonly open: OpenFormat<Out>,
    private readonly refusesJson = false,
  ) {}

  *write(chunk: Chunk): Generator<Out> {
    try {
      yield* this.input.write(this.toBytes(chunk));
    } catch (error) {
      throw this.context.nameFault(error);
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
      throw this.context.nameFault(error);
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
    if (this.openLines < 0 || (format !== "csv" && format !== "tsv")) return;
    if (this.openLines > 0 && this.context.isLines)
      throw new TypeError(`The ${format} reader got lines without their ends. ${LINES_ADVICE}`);
    if (/[\r\n]/.test(text)) this.openLines = -1;
    else if (text.length > 1 || this.context.isLines) this.openLines++;
  }

  private decide(start: Uint8Array, ended: boolean): Push<Uint8Array, Out> | undefined {
    const { options, context } = this;
    if (!this.isReadable(start, ended)) return undefined;
    const given = options.format ?? impliedFormat(options);
    const format = given ?? formatOfContent(start, ended);
    if (format === undefined) return undefined;
    if (given === "csv" || given === "tsv") {
      const isJson = opensJson(start, ended || start.length >= START_BYTES);
      if (isJson === undefined) return undefined;
      if (isJson && this.refusesJson) {
        const advice = "Read it with fromJsonToRows, or with readTable and ";
        throw wrongFormat("JSON", [advice, { format: "json" }, "."]);
      }
      if (isJson && !options.strict) context.tell(looksLike("json", given));
    } else if (given === undefined && format !== "csv") {
      const wording = [
        `Reading the input as ${format}, by its content. `,
        { format: undefined },
        " sets another.",
      ];
      context.tell(createNotice("guess", "format", 1, wording, { format }));
    }
    context.hasUtf16Mark = format !== "lazyrow" && (start[0] as number) >= 0xfe;
    // Text is decoded already, whatever the option says.
    const encoding = this.isText ? "utf-8" : context.decodedFrom ? undefined : options.encoding;
    return this.open(format, amend(options, { encoding }));
  }

  private isReadable(start: Uint8Array, ended: boolean): boolean {
    if (this.isText) return true;
    // Our own formats can start with any signature, and a wrong file soon fails by itself. But gzip is worth naming.
    const { format } = this.options;
    if (format === "lazyrow" || format === "record") {
      const isGzip = GZIP.opens(start, ended);
      if (!isGzip) return isGzip === false;
    }
    return passesAsText(start, ended, this.context.isUnpacked);
  }
}

function impliedFormat({ separator, path }: OpenOptions): Format | undefined {
  if (path !== undefined) return "json";
  return separator === undefined ? undefined : "csv";
}
