import type { FileMetaData, SchemaTree } from "hyparquet";
import { textOf } from "../columns/byte-buffer.js";
import type { SeekableFile } from "../format.js";
import { cutOff, damaged, encrypted, expect, parquetFault } from "./faults.js";
import type { Decoders } from "./libraries.js";

/** A column of the table. It is stored as one chunk for each of its leaves in each row group. */
export interface Field {
  readonly tree: SchemaTree;
  readonly firstLeaf: number;
  readonly leafCount: number;
}

export interface Footer {
  readonly metadata: FileMetaData;
  readonly fields: readonly Field[];
}

/** The two marks and the footer's length. */
const FRAME_BYTES = 12;

/** Reads the schema and the list of row groups, which end the file. */
export async function readFooter(file: SeekableFile, decoders: Decoders): Promise<Footer> {
  const tail = await file.slice(Math.max(0, file.size - 8), file.size);
  const mark = textOf(tail.subarray(4));
  if (mark === "PARE") throw encrypted();
  if (mark !== "PAR1" || file.size < FRAME_BYTES) {
    if (textOf(await file.slice(0, Math.min(4, file.size))) === "PAR1") throw cutOff();
    throw parquetFault(
      "wrong-format",
      "The input is not a Parquet file",
      "Read it as the format that it has.",
    );
  }
  const length = new DataView(tail.buffer, tail.byteOffset).getUint32(0, true);
  if (length > file.size - FRAME_BYTES) throw damaged(new Error("The footer is longer than the file."));
  const bytes = await file.slice(file.size - 8 - length, file.size);
  try {
    const metadata = decoders.parquetMetadata(bytes, { geoparquet: false });
    return describe(metadata, decoders.parquetSchema(metadata));
  } catch (cause) {
    throw damaged(cause);
  }
}

function describe(metadata: FileMetaData, schema: SchemaTree): Footer {
  let leaves = 0;
  const fields = schema.children.map((tree) => {
    const field = { tree, firstLeaf: leaves, leafCount: countLeaves(tree) };
    leaves += field.leafCount;
    return field;
  });
  for (const { columns, num_rows } of metadata.row_groups) {
    expect(columns.length === leaves, "a chunk for each column");
    expect(
      num_rows >= 0n && num_rows <= (columns[0]?.meta_data?.num_values ?? num_rows),
      "a value for each row",
    );
  }
  // Some writers leave the total at 0, so only a shortfall shows damage.
  const rows = metadata.row_groups.reduce((sum, group) => sum + group.num_rows, 0n);
  expect(rows >= metadata.num_rows, "a group for each row");
  return { metadata, fields };
}

function countLeaves({ element, children }: SchemaTree): number {
  expect(typeof element.name === "string" && (element.type || children.length > 0), "a name and a type");
  return children.reduce((count, child) => count + countLeaves(child), 0) || 1;
}
