/** What a platform brings to reading gzip. The framing around the compressed data is the same for all. */
export interface Inflation {
  createInflater(): Inflater;
  crc32(bytes: Uint8Array, before: number): number;
  /** A short cut for many small members: their content, or undefined unless `members` is whole, sound ones. */
  gunzipAtOnce?(members: Uint8Array): Promise<Uint8Array | undefined>;
}

/** Decompresses the deflate data of one member. */
export interface Inflater {
  /** Yields all that `bytes` adds to the content. Returns what follows the data, if that has ended. */
  write(bytes: Uint8Array): AsyncGenerator<Uint8Array, Rest> | Generator<Uint8Array, Rest>;
  close(): void;
}

export type Rest = Uint8Array | undefined;
