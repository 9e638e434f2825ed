import { Writer } from "@procflow/csv-wasm";
import { decodeWith, encodeWith, type Transformer } from "@procflow/iter/engine";
import { jsonToJson, jsonToTable } from "../json/conversions.js";
import { RowEncoder } from "../rows/row-encoder.js";
import { asDecoder, createConverter } from "./converter.js";
import { type ConvertOptions, type Format, planConversion } from "./options.js";

/**
 * Converts bytes of one format to another. From a tabular format no strings are made. It fails with a
 * `ParseError` or a `WriteError` after the rows before the fault, and throws a TypeError for a bad option.
 */
export function convert(
  from: Format,
  to: Format,
  options: ConvertOptions = {},
): Transformer<Uint8Array, Uint8Array> {
  if (from !== "json") {
    // Bad options throw here, at the call.
    createConverter(from, to, options);
    return decodeWith(() => asDecoder(createConverter(from, to, options), (bytes) => bytes.slice()));
  }
  const { read, write } = planConversion(from, to, options);
  const { array, columns } = options;
  if (to === "json") return jsonToJson({ ...read, outputArray: array });
  new Writer(to, write);
  const toRows = jsonToTable({ ...read, array, columns });
  const toBytes = encodeWith(() => new RowEncoder(new Writer(to, write), undefined));
  return (source) => toBytes(toRows(source));
}
