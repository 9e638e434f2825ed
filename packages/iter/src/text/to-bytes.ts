import { describe } from "../engine/arguments/describe.js";
import { type Encoder, encodeWith } from "../engine/stages/encode.js";
import { isBytes } from "./bytes.js";

/** What can be written as bytes: a line, lines, or bytes. */
export type LinesOrBytes = string | Uint8Array | readonly string[] | readonly Uint8Array[];

const CHUNK_LENGTH = 64 * 1024;

/** Encodes each string as a UTF-8 line with its LF, and passes bytes unchanged. Other items are a TypeError. */
export function toBytes(items: AsyncIterable<LinesOrBytes>): AsyncIterable<Uint8Array> {
  return encodeWith(() => new LineEncoder())(items);
}

class LineEncoder implements Encoder<LinesOrBytes, Uint8Array> {
  private readonly encoder = new TextEncoder();
  private chunks: Uint8Array[] = [];
  private text = "";
  private count = 0;

  write(item: LinesOrBytes): boolean {
    this.count++;
    if (Array.isArray(item)) for (const part of item) this.add(part);
    else this.add(item);
    return this.chunks.length > 0;
  }

  flush(): Uint8Array[] {
    this.encodeText();
    const { chunks } = this;
    this.chunks = [];
    return chunks;
  }

  private add(part: unknown): void {
    if (typeof part === "string") {
      this.text += `${part}\n`;
      if (this.text.length >= CHUNK_LENGTH) this.encodeText();
    } else if (isBytes(part)) {
      this.encodeText();
      this.chunks.push(part);
    } else {
      throw new TypeError(
        `Only strings, Uint8Arrays and arrays of them can be written as bytes, but item ${this.count} has ` +
          `${describe(part)}. Convert it first, as with map(String) or transform(jsonStringify).`,
      );
    }
  }

  private encodeText(): void {
    if (this.text === "") return;
    this.chunks.push(this.encoder.encode(this.text));
    this.text = "";
  }
}
