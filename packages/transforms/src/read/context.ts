import { ParseError } from "@procflow/csv-wasm";
import { type Notice, noticeSink, type Tell, type Wording } from "../notice.js";

const GUESS_ENCODING = [
  "Name the file's encoding, such as ",
  { encoding: "windows-1252" },
  ", or have it guessed with ",
  { encoding: "auto" },
  ".",
];
const MIXED_ENCODINGS = [
  "The rest of the text is UTF-8, so it is damaged or mixes encodings. Mend it, or skip such rows with ",
  { onError: undefined },
  ".",
];

/** What the steps of one pass over one input share. */
export class ReadContext {
  /** The source gives lines without their ends. */
  isLines = false;
  /** The reader takes `encoding: "auto"`. */
  canGuessEncoding = false;
  /** The bytes came out of gzip. */
  isUnpacked = false;
  /** The bytes start with the mark of UTF-16, which overrides any option. */
  hasUtf16Mark = false;
  /** Set where the bytes were turned into UTF-8 on their way. It gives the encoding that they had. */
  decodedFrom: (() => string) | undefined = undefined;
  private readonly sink: Tell;
  private readonly doubts = new Set<string>();

  constructor(
    onNotice: Tell | undefined,
    readonly file: string | undefined = undefined,
  ) {
    this.sink = noticeSink(onNotice, file);
  }

  readonly tell: Tell = (notice: Notice) => {
    // In the wrong format, all else looks odd too.
    if (this.hasDoubted("format")) return;
    if (notice.kind === "doubt") this.doubts.add(notice.code);
    this.sink(notice);
  };

  hasDoubted(...codes: string[]): boolean {
    return codes.some((code) => this.doubts.has(code));
  }

  /** Puts the file's name on a fault in its content. */
  name<E>(error: E): E {
    if (this.file === undefined || !(error instanceof Error) || "file" in error) return error;
    return Object.assign(reword(error, `${this.file}: ${error.message}`), { file: this.file });
  }

  /** As `name`, but an error that is no `ParseError` comes from a callback, and stays as it is. */
  nameFault<E>(error: E): E {
    if (!(error instanceof ParseError)) return error;
    const namesEncoding =
      typeof error.advice !== "string" && error.advice.some((part) => Object(part).encoding);
    if (error.code === "invalid-utf8" && namesEncoding && this.canGuessEncoding)
      advise(error, this.decodedFrom ? MIXED_ENCODINGS : GUESS_ENCODING);
    return this.name(error);
  }
}

/** Gives a fault another way out. */
export function advise(error: ParseError, advice: Wording): ParseError {
  const head = error.message.slice(0, error.message.length - ParseError.word(error.advice).length);
  return Object.assign(reword(error, head + ParseError.word(advice)), { advice });
}

function reword<E extends Error>(error: E, message: string): E {
  const { stack, message: old } = error;
  error.message = message;
  if (stack) error.stack = stack.replace(old, () => message);
  return error;
}
