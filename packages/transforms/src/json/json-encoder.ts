import type { Encoder } from "@procflow/iter/engine";

const CHUNK_LENGTH = 1 << 16;
const UTF8 = new TextEncoder();

/** Writes items as JSON Lines, or as one array with an item on each line. */
export class JsonEncoder<T> implements Encoder<T, Uint8Array> {
  /** How many items the output has so far. A caller that writes some by other means adds them. */
  count = 0;
  private text = "";

  /** `toText` gets the item's number, from 1, and gives its JSON on one line. */
  constructor(
    private readonly array: boolean,
    private readonly toText: (item: T, row: number) => string,
  ) {}

  write(item: T): boolean {
    const json = this.toText(item, this.count + 1);
    if (this.array) this.text += (this.count === 0 ? "[\n" : ",\n") + json;
    else this.text += `${json}\n`;
    this.count++;
    return this.text.length >= CHUNK_LENGTH;
  }

  flush(): Uint8Array[] {
    const { text } = this;
    this.text = "";
    return text === "" ? [] : [UTF8.encode(text)];
  }

  end(): Uint8Array[] {
    return this.array ? [UTF8.encode(this.count === 0 ? "[]\n" : "\n]\n")] : [];
  }
}
