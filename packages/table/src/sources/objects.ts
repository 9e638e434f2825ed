import { Writer } from "@procflow/csv-wasm";
import { AUTO_ROWS } from "@procflow/csv-wasm/values";
import { Enumerable } from "@procflow/iter";
import { type AnyIterable, encodeWith } from "@procflow/iter/engine";
import type { TableFormat } from "../formats/format.js";
import { newColumn } from "../plan/columns.js";
import type { Feed, OpenFeed } from "../plan/feed.js";
import type { ObjectTaker, Plan, RowSource, Segment, Settings, SourcePass } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Shape } from "../plan/shape.js";
import { Pass } from "../run/pass.js";
import { type Encoded, type KeyedRows, notAnObject, ObjectEncoder } from "./object-encoder.js";

/** The rows of some objects. Without `columns`, the keys of the first 1,000 objects are the columns. */
export function objectsSource(items: AnyIterable<unknown>, columns?: readonly string[]): RowSource {
  return () => new FeedPass(feedOfItems(items, columns));
}

/** A plan without steps, whose rows are the objects of a feed. */
export function planOfFeed(feed: OpenFeed, settings: Settings): Plan {
  // The pass that reads the input reports the progress.
  const own = { ...settings, onProgress: undefined };
  return { source: () => new FeedPass(feed), steps: [], settings: own, operators: [], feed };
}

/** The same objects, with just these columns. */
export function withFixedColumns(open: OpenFeed, names: readonly string[]): OpenFeed {
  return async (start, taker) => {
    const feed = await open(start, taker);
    const known = new Map(feed.columns().map((column) => [column.key, column]));
    return { ...feed, isFixed: true, columns: () => names.map((key) => known.get(key) ?? newColumn(key)) };
  };
}

export function feedOfItems(items: AnyIterable<unknown>, columns?: readonly string[]): OpenFeed {
  return async () => {
    const feed = { items: new Enumerable(items), columns: () => columns?.map((key) => newColumn(key)) ?? [] };
    return columns ? { ...feed, isFixed: true } : notingKeys(feed);
  };
}

/** The same feed, whose columns are the keys of its first objects even if a later callback drops them all. */
export function notingKeys(feed: Feed): Feed {
  const keys = new Set<string>();
  const items = feed.items.tap((item, index) => {
    if (index < AUTO_ROWS) for (const key of Object.keys(Object(item))) keys.add(key);
  });
  function columns() {
    const known = feed.columns().map(({ key }) => key);
    const all = keys.size === 0 ? known : new Set([...known.filter((key) => keys.has(key)), ...keys]);
    return Array.from(all, (key) => newColumn(key));
  }
  return { ...feed, items, columns };
}

class FeedPass implements SourcePass {
  private readonly passes: Pass[] = [];
  private feed: Promise<Feed> | undefined = undefined;
  private encoder: ObjectEncoder | undefined = undefined;
  private batches: AsyncIterator<Encoded> | undefined = undefined;
  /** The batches that have been made and not yet given, and the failure that follows them. */
  private readonly ahead: Encoded[] = [];
  private fault: { error: unknown } | undefined = undefined;
  private shape!: Shape;
  private isClosed = false;

  constructor(private readonly openFeed: OpenFeed) {}

  get format(): TableFormat | undefined {
    return this.passes[0]?.format;
  }

  async open(): Promise<Shape> {
    const first = await this.start("rows");
    if (Array.isArray(first)) throw notAnObject(first[0], 2);
    const columns = this.encoder?.columns ?? [];
    this.shape = { columns, hasHeader: columns.length > 0, hasTags: true };
    return this.shape;
  }

  segments(): Segment[] {
    const parts = () => this.rest() as AsyncIterable<Rows[]>;
    return [
      { reader: { shape: this.shape, narrow: () => false, parts, close: () => this.close() }, origin: {} },
    ];
  }

  async asObjects(taker: ObjectTaker): Promise<Enumerable<unknown> | undefined> {
    const { items, isFixed } = await this.opened(taker);
    if (isFixed && taker !== "loop") return undefined;
    if (taker !== "rows" && !this.batches) return items;
    if (!Array.isArray(await this.start(taker))) return undefined;
    return new Enumerable(this.rest()).flatMap((part) => part.flat());
  }

  /** Objects serve JSON well, unless they have lost digits or put keys such as 2031 first. */
  async asJson(array: boolean): Promise<AsyncIterable<Iterable<Uint8Array>> | undefined> {
    const feed = await this.opened("json");
    const isLossy = feed.exact || feed.columns().some(({ key }) => /^\d+$/.test(key));
    if (!isLossy || feed.isFixed) return undefined;
    if (Array.isArray(await this.start("json"))) return undefined;
    return growingJson(this.rest() as AsyncIterable<KeyedRows[]>, array);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.passes.map((pass) => pass.stop()));
    await this.batches?.return?.();
    this.encoder?.release();
    await Promise.all(this.passes.map((pass) => pass.close()));
  }

  private opened(taker: ObjectTaker): Promise<Feed> {
    const start = (plan: Plan) => this.passes[this.passes.push(new Pass(plan)) - 1] as Pass;
    this.feed ??= this.openFeed(start, taker);
    return this.feed;
  }

  /** Reads until the columns are known, and gives the first batch if that took one. */
  private async start(taker: ObjectTaker): Promise<Encoded | undefined> {
    const feed = await this.opened(taker);
    if (!this.batches && !this.isClosed) {
      const encoder = new ObjectEncoder(feed, taker === "json" && !feed.isFixed);
      this.encoder = encoder;
      this.batches = encodeWith(() => encoder)(feed.items)[Symbol.asyncIterator]();
      if (!feed.isFixed) await this.readAhead();
      if (this.fault && this.ahead.length === 0) throw this.fault.error;
    }
    return this.ahead[0];
  }

  private async readAhead(): Promise<void> {
    try {
      const next = await this.batches?.next();
      if (next && !next.done) this.ahead.push(next.value);
    } catch (error) {
      this.fault = { error };
      if (!this.isClosed && !this.encoder?.columns) this.ahead.push(...(this.encoder?.end() ?? []));
    }
  }

  private async *rest(): AsyncGenerator<Encoded[]> {
    for (;;) {
      if (this.ahead.length === 0 && !this.fault) await this.readAhead();
      if (this.ahead.length === 0) break;
      yield this.ahead.splice(0);
    }
    if (this.fault) throw this.fault.error;
  }
}

/** Writes rows as JSON, which unlike other formats can take a new key at any time. */
async function* growingJson(
  parts: AsyncIterable<KeyedRows[]>,
  array: boolean,
): AsyncGenerator<Iterable<Uint8Array>> {
  let keys: readonly string[] = [""];
  let writer = new Writer("json", { keys, array });
  try {
    for await (const part of parts) {
      for (const rows of part) {
        if (rows.keys !== keys) {
          const resume = { rows: writer.rowCount, fields: rows.keys.length };
          writer.close();
          keys = rows.keys;
          writer = new Writer("json", { keys: keys.length > 0 ? keys : [""], array, tags: true, resume });
        }
        writer.writeCells(rows.cells, rows.rowCount);
        yield writer.flush();
      }
    }
    yield writer.end();
  } finally {
    writer.close();
  }
}
