import { badArgument, checkFlag, checkOptions } from "../engine/arguments/checks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { decodeWith } from "../engine/stages/decode.js";
import type { Chunk } from "./bytes.js";
import { ChunkDecoder } from "./chunk-decoder.js";

/** Options of `decodeText`. */
export interface DecodeTextOptions {
  /** A label that `TextDecoder` knows. By default UTF-8, or UTF-16 if a BOM says so. */
  encoding?: string;
  /** Whether invalid bytes are an error (the default) or become U+FFFD. */
  fatal?: boolean;
}

/**
 * Decodes bytes into chunks of text, without the BOM. Throws at the call for an unknown encoding. Node lacks the
 * rarer characters of `euc-kr` and `big5`, so there they count as invalid bytes. `readTable` can read them.
 */
export function decodeText(options: DecodeTextOptions = {}): Transformer<Chunk, string> {
  checkOptions("decodeText", options, ["encoding", "fatal"]);
  const { encoding, fatal } = options;
  checkFlag("decodeText: fatal", fatal);
  try {
    new TextDecoder(encoding);
  } catch {
    throw badArgument("decodeText: encoding", 'a label such as "windows-1252" or "shift_jis"', encoding);
  }
  return decodeWith(() => {
    const decoder = new ChunkDecoder(encoding, fatal);
    return { write: (chunk) => oneByOne(decoder.write(chunk)), end: () => oneByOne(decoder.end()) };
  });
}

function* oneByOne(pieces: Iterable<string>): Generator<string[]> {
  for (const piece of pieces) if (piece !== "") yield [piece];
}
