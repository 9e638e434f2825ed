import type { Format } from "../formats/text-formats.js";
import { TypedJsonWriter } from "../json/typed-writer.js";
import { autoContextOf } from "../objects/auto-review.js";
import { respell } from "../objects/names.js";
import { namedTypes } from "../objects/options.js";
import type { Chunk, Push } from "../push.js";
import { ReadContext } from "../read/context.js";
import { ReaderCore } from "../read/core.js";
import { compact } from "../read/json.js";
import type { OpenOptions } from "../read/options.js";
import type { Consume } from "../read/table-reader.js";
import { TableWriter } from "../table/table-writer.js";
import { type ConvertArguments, type Plan, planConversion } from "./options.js";

/**
 * A conversion that the caller drives, for programs that reuse their buffers. Each method works as its
 * result is iterated, and gives views that are valid only until the next is asked for.
 */
export interface Converter {
  /** Takes the next chunk, which is not kept. */
  write(chunk: Uint8Array | string): Iterable<Uint8Array>;
  end(): Iterable<Uint8Array>;
  /** Frees the WebAssembly instances. Call it however the conversion ends. */
  close(): void;
}

/** Starts one conversion. It takes the options of `convert`, and fails as that does. */
export function createConverter(from: Format, to: Format, options: ConvertArguments = {}): Converter {
  return openConversion(
    to,
    planConversion(from, to, options, false),
    options,
    new ReadContext(options.onNotice),
  );
}

/** Passes cells from a parser to a writer. Only a header that names things is ever decoded. */
export function openConversion(
  to: Format,
  { read, write }: Plan,
  { select, types, nulls, decimal, dates }: ConvertArguments,
  context: ReadContext,
): Required<Push<Chunk, Uint8Array>> {
  const rows: Consume<Uint8Array> = (head, _cells, { onError }) => {
    const { header, keys, firstRow, line } = head;
    if (types) {
      const typing = { types, nulls, decimal, dates, context: autoContextOf(head, context.tell) };
      const names = respell(keys, [...namedTypes(types).keys()]);
      return new TypedJsonWriter(names, { ...typing, onError, array: write.array, tags: write.tags }, line);
    }
    const names = header ?? firstRow;
    const chosen = typeof select !== "function" ? select : names.length > 0 ? select(names) : undefined;
    const writer = new TableWriter(to, { ...write, select: chosen }, to === "json" ? keys : header);
    return {
      start: () => writer.flush(),
      take: (batch) => writer.writeBatches([batch]),
      end: () => writer.end(),
      close: () => writer.close(),
    };
  };
  const json = to === "json" ? (settled: OpenOptions) => compact(settled, context, write.array) : undefined;
  return new ReaderCore(read, context, { rows, json });
}
