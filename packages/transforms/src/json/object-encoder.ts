import { Writer } from "@procflow/csv-wasm";
import { jsonWithBigInts, RawCell, TAG_NESTED } from "@procflow/csv-wasm/internal";
import type { Encoder } from "@procflow/iter/engine";
import { JsonEncoder } from "./json-encoder.js";
import { jsonFault, stringify } from "./stringify.js";

type Fields = Record<string, unknown>;

/** Starting a `Writer` costs about as much as it saves on this many objects. */
const RUN_WORTH_A_WRITER = 64;

/**
 * Writes the same bytes as `JSON.stringify` does, except that a bigint is a number with all its digits. A run of
 * plain objects with the same keys goes through the JSON kernel, which is several times as fast.
 */
export class ObjectEncoder implements Encoder<unknown, Uint8Array> {
  private readonly text: JsonEncoder<unknown>;
  /** The keys of the latest plain object, and how many objects in a row have had them. */
  private keys: string[] = [];
  private run = 0;
  /** Set while a run is long enough. */
  private writer: Writer | undefined = undefined;
  /** The output of the runs, and of the items between them, that ended since the last flush. */
  private chunks: Uint8Array[] = [];

  /** With `dateOnly`, a `Date` that is a member of an item is written without its time. */
  constructor(
    private readonly array: boolean,
    private readonly dateOnly = false,
  ) {
    const toText = dateOnly ? (item: unknown) => jsonWithBigInts(withDays(item)) : jsonWithBigInts;
    this.text = new JsonEncoder(array, (item, row) => stringify(item, row, toText));
  }

  write(item: unknown): boolean {
    if (!this.hasSameKeys(item)) {
      this.endRun();
      this.keys = isPlain(item) ? Object.keys(item) : [];
    } else if (++this.run > RUN_WORTH_A_WRITER) {
      const writer = this.writer ?? this.startRun();
      writer.writeValues(this.valuesOf(item, writer));
      return writer.wantsFlush || this.chunks.length > 0;
    }
    return this.text.write(item) || this.chunks.length > 0;
  }

  flush(): Uint8Array[] {
    this.chunks.push(...(this.writer?.flushCopies() ?? this.text.flush()));
    return this.chunks.splice(0);
  }

  end(): Uint8Array[] {
    return this.text.end();
  }

  close(): void {
    this.writer?.close();
  }

  /** It reads no value, so that each getter runs only once. */
  private hasSameKeys(item: unknown): item is Fields {
    if (!isPlain(item)) return false;
    const { keys } = this;
    let count = 0;
    for (const key in item) if (key !== keys[count++]) return false;
    return count === keys.length && count > 0;
  }

  private valuesOf(item: Fields, writer: Writer): unknown[] {
    const values = new Array<unknown>(this.keys.length);
    let count = 0;
    for (const key in item) {
      const value = item[key];
      const isSimple = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
      values[count++] = isSimple || value === null ? value : this.cellOf(value, key, writer.rowCount + 1);
    }
    return values;
  }

  /** What JSON makes of any other member. Undefined leaves its key out. */
  private cellOf(member: unknown, key: string, row: number): unknown {
    const value = this.dateOnly ? dayOf(member) : member;
    const toJson = (value as { toJSON?: unknown } | undefined)?.toJSON;
    if (toJson === undefined && typeof value !== "object" && typeof value !== "function")
      return typeof value === "symbol" ? undefined : value;
    try {
      // A `toJSON` method is told the member's key, so that member is written inside an object.
      const json = toJson
        ? jsonWithBigInts({ [key]: value })?.slice(JSON.stringify(key).length + 2, -1)
        : jsonWithBigInts(value);
      return json ? new RawCell(TAG_NESTED, json) : undefined;
    } catch (error) {
      throw jsonFault(error, row);
    }
  }

  private startRun(): Writer {
    const { keys, array, text } = this;
    this.chunks.push(...text.flush());
    this.writer = new Writer("json", { keys, array, tags: true, resume: { rows: text.count } });
    return this.writer;
  }

  private endRun(): void {
    this.run = 0;
    if (!this.writer) return;
    this.chunks.push(...this.writer.flushCopies());
    this.text.count = this.writer.rowCount;
    this.writer.close();
    this.writer = undefined;
  }
}

/** Whether JSON writes just the object's own keys. */
function isPlain(item: unknown): item is Fields {
  if (typeof item !== "object" || item === null) return false;
  return !("toJSON" in item) && Object.getPrototypeOf(item) === Object.prototype;
}

function withDays(item: unknown): unknown {
  if (Array.isArray(item)) return item.map(dayOf);
  if (typeof item !== "object" || item === null || "toJSON" in item) return item;
  const members = Object.entries(item);
  if (!members.some(([, value]) => value instanceof Date)) return item;
  return Object.fromEntries(members.map(([key, value]) => [key, dayOf(value)]));
}

function dayOf(value: unknown): unknown {
  return value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString().split("T")[0] : value;
}
