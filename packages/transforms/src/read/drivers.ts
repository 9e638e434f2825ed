import { decodeWith, givesLines, OPEN, operator, type Transformer, toSource } from "@procflow/iter/engine";
import { needsDecoding } from "../encoding/labels.js";
import type { Chunk, Push } from "../push.js";
import { TextChunks } from "../source/text-chunks.js";
import { ReadContext } from "./context.js";
import type { OpenOptions } from "./options.js";

/** Makes a transformer of a synchronous reader. Only an encoding that needs loading puts a wait before it. */
export function decodeTable<Item>(
  options: OpenOptions,
  create: (context: ReadContext) => Push<Chunk, readonly Item[]>,
): Transformer<Chunk, Item> {
  const { encoding, onNotice } = options;
  return (input) => {
    const isLines = givesLines(input);
    return operator<Chunk, Item>((source, sink) => {
      const context = Object.assign(new ReadContext(onNotice), { isLines, canGuessEncoding: true });
      const text = needsDecoding(encoding) ? new TextChunks(source, { encoding }, context) : source;
      return toSource(decodeWith(() => create(context))(text))[OPEN](sink);
    })(input);
  };
}
