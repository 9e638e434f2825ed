import type { ParserOptions } from "@procflow/csv-wasm";
import { type Decoder, describe } from "@procflow/iter/engine";
import { withSniffing } from "../sniff/with-sniffing.js";
import type { Chunk } from "./batch-decoder.js";

const encoder = new TextEncoder();

/** A decoder that fills in what `options` leaves open from the start of the input, and then calls `open`. */
export function sniffedDecoder<U>(
  format: "csv" | "tsv",
  options: ParserOptions,
  open: (options: ParserOptions) => Decoder<Chunk, U>,
): Decoder<Chunk, U> {
  const tsv = { separator: "\t", quote: options.dialect === "quoted" && '"' } as const;
  let decoder: Decoder<Uint8Array, U> | undefined;
  const start = (label: string | undefined) =>
    withSniffing({ ...options, encoding: label, ...(format === "tsv" && tsv) }, (found) => {
      const { separator, quote, encoding, skipLines } = found;
      return open({ ...options, encoding, skipLines, ...(format === "csv" && { separator, quote }) });
    });
  let heldText = "";
  return {
    write(chunk) {
      if (typeof chunk !== "string") {
        if (!ArrayBuffer.isView(chunk))
          throw new TypeError(
            `The ${format} reader takes chunks of bytes or text, but got ${describe(chunk)}.`,
          );
        decoder ??= start(options.encoding);
        return decoder.write(chunk);
      }
      decoder ??= start("utf-8");
      // The sniffer takes bytes, and half a surrogate pair has none.
      const text = heldText + chunk;
      heldText = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      return decoder.write(encoder.encode(text.slice(0, text.length - heldText.length)));
    },
    *end() {
      decoder ??= start(options.encoding);
      if (heldText) yield* decoder.write(encoder.encode(heldText));
      yield* decoder.end();
    },
    close: () => decoder?.close?.(),
  };
}
