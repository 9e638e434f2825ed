import { fstatSync } from "node:fs";
import type { Job } from "../job.js";
import { STDOUT } from "./descriptors.js";

const [TAB, QUOTE, COMMA] = [0x09, 0x22, 0x2c];

/**
 * Watches TSV that goes into a pipe unasked, as the next verb reads CSV unless it is told otherwise. Returns what
 * tells, after the last row, if that would change values.
 */
export function watchPipedTsv(
  { flags, sink, notices }: Job,
  input: string | undefined,
): (() => void) | undefined {
  const isPiped = (flags.output ?? "-") === "-" && fstatSync(STDOUT).isFIFO();
  if (input !== "tsv" || flags.to !== undefined || flags.quoteAll || !isPiped) return undefined;
  const quotesAreText = flags.tsv !== "quoted";
  let [hasTab, hasQuote, hasComma] = [false, false, false];
  sink.onBytes = (bytes) => {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    hasTab ||= buffer.includes(TAB);
    hasQuote ||= quotesAreText && buffer.includes(QUOTE);
    hasComma ||= !hasTab && buffer.includes(COMMA);
  };
  return () => {
    if (!hasQuote && (hasTab || !hasComma)) return;
    notices.tell(
      `The output is TSV with ${hasQuote ? "quotes" : "commas"} in its values, which a reader of CSV would change. ` +
        "If flatdata reads it next, use --to csv here, or --to tsv here and --from tsv there.",
      undefined,
    );
  };
}
