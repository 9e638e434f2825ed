import { Parser, Writer } from "../src/index.js";
import { INVALID } from "./reference.js";

export const CHUNK_SIZES = [1, 2, 7, 63, 64, 65, 200, Infinity];

/** UTF-8, with the given byte wherever the text has INVALID. */
export function toBytes(text, invalidByte = 0xe9) {
  const parts = text.split(INVALID).map((part) => Buffer.from(part));
  return Buffer.concat(parts.flatMap((part, index) => (index ? [Buffer.of(invalidByte), part] : [part])));
}

/** The rows, and the place of each fault, in order. Without `skip` it stops at the first fault. */
export function parseEvents(
  bytes,
  { size = Infinity, format = "csv", skip = false, places, ...options } = {},
) {
  const events = [];
  const onError = ({ code, row, line, field }) => events.push({ code, row, line, field });
  const parser = new Parser(format, skip ? { ...options, onError } : options);
  const take = (batches) => {
    for (const batch of batches) {
      const rows = options.countOnly ? Array(batch.rowCount).fill([]) : batch.toRows();
      for (const [index, row] of rows.entries()) {
        events.push(row);
        places?.push(batch.placeOf(index));
      }
    }
  };
  try {
    for (let at = 0; at < bytes.length; at += size) take(parser.push(bytes.subarray(at, at + size)));
    take(parser.end());
  } catch (error) {
    if (error.name !== "ParseError") throw error;
    onError(error);
  }
  return events;
}

export function writeAll(rows, format, options = {}) {
  const writer = new Writer(format, options);
  try {
    for (const row of rows) writer.writeRow(row);
    return Buffer.concat(Array.from(writer.flush(), (bytes) => bytes.slice()));
  } finally {
    writer.close();
  }
}
