import type { Rows } from "@procflow/csv-wasm/cells";
import type { ColumnChunk, FileMetaData, RowGroup, SchemaElement } from "hyparquet";
import type { Shape } from "../../plan/shape.js";
import { HeldTable } from "../columns/held-table.js";
import { TEXT } from "../columns/kinds.js";
import { tellWrittenAsText } from "../columns/written-as-text.js";
import type { FormatServices, RowWriter } from "../format.js";
import { ChunkWriter } from "./chunk-writer.js";
import { type ColumnType, chooseType, STRING_TYPE } from "./column-types.js";
import { type Encoders, loadEncoders } from "./libraries.js";
import type { ParquetNative } from "./schema.js";
import { Survey } from "./survey.js";

/** "PAR1", which starts and ends the file. */
const MARK = 0x31524150;
const OUTPUT_BYTES = 2 ** 18;

/** Writes Parquet. It sees every row before it writes one, so that each column gets a type that fits them all. */
export async function createParquetWriter(shape: Shape, services: FormatServices): Promise<RowWriter> {
  return new ParquetWriter(shape, await loadEncoders(), services);
}

class ParquetWriter implements RowWriter {
  private readonly surveys: Survey[];
  private readonly table: HeldTable;

  constructor(
    private readonly shape: Shape,
    private readonly encoders: Encoders,
    private readonly services: FormatServices,
  ) {
    this.surveys = shape.columns.map(({ slot }) => new Survey(slot));
    this.table = new HeldTable(shape, this.surveys, services);
  }

  start(): Uint8Array[] {
    return [];
  }

  write(rows: Rows): Uint8Array[] {
    this.table.add(rows);
    return [];
  }

  *end(): Generator<Uint8Array> {
    this.table.reviewGuesses();
    const types = this.surveys.map(chooseType);
    this.tellOfText(types);
    const names = this.shape.columns.map(({ key }) => key);
    const { ByteWriter, writeMetadata } = this.encoders;
    const output = new ByteWriter();
    const chunkWriter = new ChunkWriter(output, this.encoders);
    const groups: RowGroup[] = [];
    output.appendUint32(MARK);

    for (const group of types.length > 0 ? this.table.groups() : []) {
      const chunks: ColumnChunk[] = [];
      for (const [index, column] of group.entries()) {
        chunks.push(chunkWriter.write(column, names[index] as string, types[index] as ColumnType));
        if (output.index < OUTPUT_BYTES) continue;
        yield output.getBytes();
        output.index = 0;
      }
      groups.push({
        columns: chunks,
        num_rows: BigInt(group[0]?.ids.length ?? 0),
        total_byte_size: chunks.reduce(
          (sum, chunk) => sum + (chunk.meta_data?.total_uncompressed_size ?? 0n),
          0n,
        ),
      });
    }

    const schema: SchemaElement[] = types.map(({ element }, index) => ({
      ...element,
      name: names[index] as string,
      repetition_type: "OPTIONAL",
    }));
    const metadata: FileMetaData = {
      version: 1,
      created_by: "procflow",
      schema: [{ name: "schema", num_children: schema.length }, ...schema],
      num_rows: groups.reduce((sum, { num_rows }) => sum + num_rows, 0n),
      row_groups: groups,
      metadata_length: 0,
    };
    // hyparquet-writer has the types of its own, older copy of hyparquet.
    writeMetadata(output, metadata as Parameters<typeof writeMetadata>[1]);
    output.appendUint32(MARK);
    yield output.getBytes();
  }

  close(): void {
    this.table.close();
  }

  /** Tells of the columns that had values of other kinds, and are written as text. */
  private tellOfText(types: readonly ColumnType[]): void {
    const names = this.shape.columns.filter((_, index) => {
      const { kinds, type } = this.surveys[index] as Survey;
      return types[index] === STRING_TYPE && type !== undefined && (kinds & ~TEXT) !== 0;
    });
    tellWrittenAsText(names, "no Parquet type holds all of the column's values exactly", this.services.tell);
    const nested = this.shape.columns.filter(
      ({ slot }) => (slot.native as ParquetNative | undefined)?.wasNested,
    );
    tellWrittenAsText(nested, "lists, maps and structs are stored as JSON", this.services.tell);
  }
}
