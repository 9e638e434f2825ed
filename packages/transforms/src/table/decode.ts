import { decodeWith, givesLines, OPEN, operator, type Transformer, toSource } from "@procflow/iter/engine";
import { needsDecoding } from "../encoding/labels.js";
import type { Chunk, Push } from "../push.js";
import { Content } from "./content.js";
import type { OpenOptions } from "./options.js";
import { Pass } from "./pass.js";

/** Makes a transformer of a synchronous reader. Only an encoding that needs loading puts a wait before it. */
export function decodeTable<Item>(
  options: OpenOptions,
  create: (pass: Pass) => Push<Chunk, readonly Item[]>,
): Transformer<Chunk, Item> {
  const { encoding, onNotice } = options;
  return (input) => {
    const isLines = givesLines(input);
    return operator<Chunk, Item>((source, sink) => {
      const pass = Object.assign(new Pass(onNotice), { isLines, canGuessEncoding: true });
      const text = needsDecoding(encoding) ? new Content(source, { encoding }, pass) : source;
      return toSource(decodeWith(() => create(pass))(text))[OPEN](sink);
    })(input);
  };
}
