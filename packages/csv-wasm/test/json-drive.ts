import { JsonCompactor, JsonKeyFinder, JsonParser, JsonValueParser } from "../src/json.js";
import { showCells } from "./tagged.js";

const readers = {
  values: [JsonValueParser, (values) => values],
  rows: [JsonParser, (batch) => batch.toRows()],
  cells: [JsonParser, (batch) => [...showCells(batch.cells)]],
  keys: [JsonKeyFinder, (keys) => keys],
  lines: [JsonCompactor, (bytes) => Buffer.from(bytes).toString().split("\n").slice(0, -1)],
};

export const KINDS = ["values", "rows", "keys", "lines"];

/**
 * Reads the input in chunks that end at the offsets in `cuts`. With `skips`, bad values are skipped, and their
 * errors stand among the `events`.
 */
export function read(kind, input, { skips = false, cuts = [], ...options } = {}) {
  const [Parser, toItems] = readers[kind];
  const bytes = Buffer.from(input);
  const result = { items: [], events: [], doubts: [], skipped: [], error: undefined };
  const onError = (error) => {
    result.skipped.push(error);
    result.events.push(error.message);
  };
  const parser = new Parser({
    onNotice: (doubt) => result.doubts.push(doubt),
    ...(skips && { onError }),
    ...options,
  });
  const take = (results) => {
    for (const each of results) {
      for (const item of toItems(each)) {
        result.items.push(item);
        result.events.push(item);
      }
    }
  };
  try {
    let start = 0;
    for (const end of [...cuts, bytes.length]) {
      take(parser.push(bytes.subarray(start, end)));
      start = end;
    }
    take(parser.end());
  } catch (error) {
    if (!error.code) throw error;
    result.error = error;
    result.events.push(error.message);
  }
  return result;
}

/** Cuts after every `size` bytes. */
export function every(size, input) {
  return Array.from(
    { length: Math.floor(Buffer.byteLength(input) / size) },
    (_, index) => (index + 1) * size,
  );
}
