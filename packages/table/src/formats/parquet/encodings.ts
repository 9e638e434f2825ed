import type { DataReader, DecodedArray, Encoding, ParquetType, SchemaElement } from "hyparquet";
import type { CellList } from "../columns/cell-list.js";
import { expect } from "./faults.js";
import type { Decoders } from "./libraries.js";
import { readRuns } from "./runs.js";
import type { ValueReader } from "./values.js";

/** Decodes `count` values of a page, and adds a cell for each. */
export function addValues(
  cells: CellList,
  bytes: Uint8Array,
  encoding: Encoding,
  count: number,
  { element, values: { add, addBytes } }: { element: SchemaElement; values: ValueReader },
  decoders: Decoders,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (addBytes && encoding === "PLAIN" && element.type === "BYTE_ARRAY") {
    // Most text comes this way, and is spared an array for each value.
    for (let index = 0, at = 0; index < count; index++) {
      const end = at + 4 + view.getUint32(at, true);
      expect(end <= bytes.length, "a whole value");
      addBytes(cells, bytes, at + 4, end);
      at = end;
    }
    return;
  }
  const values = decode(bytes, encoding, count, element, decoders);
  for (let index = 0; index < count; index++) add(cells, values[index] as never);
}

function decode(
  bytes: Uint8Array,
  encoding: Encoding,
  count: number,
  element: SchemaElement,
  {
    readPlain,
    deltaBinaryUnpack,
    deltaLengthByteArray,
    deltaByteArray,
    byteStreamSplit,
    alpDecode,
  }: Decoders,
): DecodedArray {
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  const type = element.type as ParquetType;
  const filled = <T>(output: T, fill: (reader: DataReader, count: number, output: T) => void) => {
    fill(reader, count, output);
    return output;
  };
  switch (encoding) {
    case "PLAIN": {
      expect(count <= bytes.length * 8, "values that fit their page");
      const values = readPlain(reader, type, count, element.type_length);
      expect(reader.offset <= bytes.length, "values that fit their page");
      return values;
    }
    case "RLE":
      expect(type === "BOOLEAN", "booleans");
      return filled(new Int32Array(count), (_reader, _count, output) =>
        readRuns(bytes.subarray(4), 1, output),
      );
    case "DELTA_BINARY_PACKED":
      return filled(type === "INT32" ? new Int32Array(count) : new BigInt64Array(count), deltaBinaryUnpack);
    case "DELTA_LENGTH_BYTE_ARRAY":
      return filled(new Array<Uint8Array>(count), deltaLengthByteArray);
    case "DELTA_BYTE_ARRAY":
      return filled(new Array<Uint8Array>(count), deltaByteArray);
    case "BYTE_STREAM_SPLIT":
      return byteStreamSplit(reader, count, type, element.type_length);
    case "ALP":
      return alpDecode(reader, count, type);
    default:
      throw new Error(`Expected a known encoding, not ${encoding}.`);
  }
}
