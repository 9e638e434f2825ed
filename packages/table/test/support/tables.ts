import { readTable } from "../../src/index.js";
import { inPieces } from "../folder.js";

/** A table of a CSV text that comes in small pieces, and the notices that it gives. */
export function csvTable(text, options = {}) {
  const notices: string[] = [];
  const onNotice = ({ kind, message }) => void (kind === "doubt" && notices.push(message));
  const pieces = { [Symbol.asyncIterator]: () => inPieces(text, 16) };
  return Object.assign(readTable(pieces, { format: "csv", separator: ",", onNotice, ...options }), {
    notices,
  });
}

/** The rows of a table as arrays of values. */
export async function valuesOf(table) {
  return (await table.collect()).map(Object.values);
}
