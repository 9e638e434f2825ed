import { ParseError } from "@procflow/csv-wasm";
import { type Decoder, describe } from "@procflow/iter/engine";
import { invalidJson, invalidText, type Place } from "./errors.js";
import type { Splitter } from "./splitter.js";
import { UnicodeDecoder } from "./unicode-decoder.js";

/** A large chunk is read in slices of this size, so that its values are never all in memory. */
const SLICE_BYTES = 1 << 16;

/**
 * Adds what one valid JSON value gives to `output`. It may throw a ParseError to refuse the value.
 * `place` is only good during the call.
 */
export type ValueHandler<U> = (output: U[], value: unknown, text: string, place: Place) => void;

/** The part that all JSON readers share: from bytes to checked values, and what happens to bad ones. */
export class ValueDecoder<U> implements Decoder<Uint8Array | string, U> {
  private readonly unicode = new UnicodeDecoder();

  constructor(
    private readonly splitter: Splitter,
    private readonly handle: ValueHandler<U>,
    private readonly onError: ((error: ParseError) => void) | undefined,
  ) {}

  *write(chunk: Uint8Array | string): Iterable<readonly U[]> {
    const isText = typeof chunk === "string";
    if (!isText && !(ArrayBuffer.isView(chunk) && chunk.BYTES_PER_ELEMENT === 1)) {
      throw new TypeError(`A JSON reader takes chunks of bytes or text, but got ${describe(chunk)}.`);
    }
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      const slice = isText ? chunk.slice(at, at + SLICE_BYTES) : chunk.subarray(at, at + SLICE_BYTES);
      this.splitter.feed(this.unicode.decode(slice), false);
      yield* this.batches();
    }
  }

  end(): Iterable<readonly U[]> {
    this.splitter.feed(this.unicode.decode(undefined, true), true);
    return this.batches();
  }

  /** A batch ends at each bad value, so that `onError` hears of it after the values before it went out. */
  private *batches(): Iterable<readonly U[]> {
    for (;;) {
      const batch: U[] = [];
      let refusal: ParseError | undefined;
      try {
        refusal = this.fill(batch);
      } catch (error) {
        yield batch;
        throw error;
      }
      yield batch;
      if (!refusal) return;
      if (!this.onError) throw refusal;
      this.onError(refusal);
    }
  }

  /** Returns the error of a value that could be skipped, and throws one that reading cannot get past. */
  private fill(batch: U[]): ParseError | undefined {
    const { splitter, unicode, handle } = this;
    for (let text = splitter.next(); text !== undefined; text = splitter.next()) {
      if (unicode.isDamaged(text)) return invalidText(unicode.name, splitter);
      try {
        handle(batch, JSON.parse(text), text, splitter);
      } catch (error) {
        return error instanceof ParseError ? error : invalidJson(text, error, splitter.inArray, splitter);
      }
    }
    return undefined;
  }
}
