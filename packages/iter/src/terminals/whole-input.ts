import type { Terminal } from "../engine/protocol/protocol.js";
import { type Chunk, joinBytes } from "../text/bytes.js";
import { decodeText } from "../text/decode-text.js";
import { type LinesOrBytes, toBytes } from "../text/to-bytes.js";
import { collect } from "./collect.js";

/** Joins byte or text chunks into one string, adding nothing. Rejects on invalid UTF-8, with its offset. */
export function text(): Terminal<Chunk, string> {
  return (source) => collect<string>()(decodeText()(source)).then((pieces) => pieces.join(""));
}

/** Joins the items into one array of bytes, strings as lines. Rejects on any other item. */
export function bytes(): Terminal<LinesOrBytes, Uint8Array<ArrayBuffer>> {
  return (source) => collect<Uint8Array>()(toBytes(source)).then(joinBytes);
}
