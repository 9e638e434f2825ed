import { ParseError } from "@procflow/csv-wasm";
import { amend } from "../amend.js";
import type { Format } from "../formats/text-formats.js";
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

/** What can be added to a fault. */
export type FaultDetails = Parameters<ParseError["with"]>[0];

type OnError = (fault: ParseError) => void;

/** A fault passes several steps on its way out, and only the first may look at the input for it. */
const explained = new WeakSet<ParseError>();

/** What the steps of one pass over one input share. */
export class ReadContext {
  /** The source gives lines without their ends. */
  isLines = false;
  /** The reader takes `encoding: "auto"`. */
  canGuessEncoding = false;
  /** How messages name what the bytes were unpacked from, such as "gzip data". */
  container: string | undefined = undefined;
  /** The format that the name of an archive's entry shows. */
  entryFormat: Format | undefined = undefined;
  /** The format that a server gave for the bytes. */
  declaredFormat: Format | undefined = undefined;
  /** How many bad rows `onError` has been given. */
  skippedRows = 0;
  /** Set by the step that knows the table's layout. */
  describeFault: ((fault: ParseError) => FaultDetails) | undefined = undefined;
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

  /** Gives a `ParseError` all that is known of this input. Any other error comes from a callback, and stays as it is. */
  explain<E>(error: E): E {
    if (!(error instanceof ParseError) || explained.has(error)) return error;
    const details = this.describeFault?.(error);
    const advice = details?.advice ?? this.adviseOnEncoding(error);
    const complete = error.with(amend(details ?? {}, { advice, file: error.file ?? this.file }));
    explained.add(complete);
    return complete as E;
  }

  /** An `onError` that gets each fault explained. */
  skipping(onError: OnError | undefined): OnError | undefined {
    if (!onError) return undefined;
    return (fault) => {
      this.skippedRows++;
      onError(this.explain(fault));
    };
  }

  private adviseOnEncoding({ code, advice }: ParseError): Wording | undefined {
    if (code !== "invalid-utf8" || !this.canGuessEncoding || typeof advice === "string") return undefined;
    if (!advice.some((part) => Object(part).encoding)) return undefined;
    return this.decodedFrom ? MIXED_ENCODINGS : GUESS_ENCODING;
  }
}
