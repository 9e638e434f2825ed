import type { ColumnChunk, ParquetType } from "hyparquet";
import { ByteBuffer } from "../columns/byte-buffer.js";
import type { StoredColumn } from "../columns/column-store.js";
import type { ColumnType } from "./column-types.js";
import type { Encoders } from "./libraries.js";
import { NO_VALUE, PlainValues } from "./plain-values.js";

type ByteWriter = InstanceType<Encoders["ByteWriter"]>;
type PageHeader = Parameters<Encoders["writePageHeader"]>[1];
type Encoding = "PLAIN" | "RLE_DICTIONARY";

/** A page of plain values ends once it has this size. */
const PAGE_BYTES = 2 ** 20;

/** Writes the chunks of a file one after another, each as its pages. */
export class ChunkWriter {
  private readonly values = new PlainValues();
  private readonly page = new ByteBuffer();
  private readonly runs: ByteWriter;
  private levels = new Uint8Array(0);
  private indexes = new Int32Array(0);
  /** How much larger the pages of the current chunk would be without compression. */
  private saved = 0;

  constructor(
    private readonly output: ByteWriter,
    private readonly encoders: Encoders,
  ) {
    this.runs = new encoders.ByteWriter();
  }

  /** Returns the chunk's entry for the footer. */
  write(column: StoredColumn, name: string, type: ColumnType): ColumnChunk {
    const { values, output } = this;
    const { ids } = column;
    values.load(column, type);
    if (this.levels.length < ids.length) {
      this.levels = new Uint8Array(ids.length);
      this.indexes = new Int32Array(ids.length);
    }
    const isBoolean = type.element.type === "BOOLEAN";
    const hasDictionary = !isBoolean && values.count > 0 && values.count * 4 <= ids.length * 3;
    const encoding = hasDictionary ? "RLE_DICTIONARY" : "PLAIN";
    const start = output.offset;
    this.saved = 0;
    if (hasDictionary) {
      const dictionary_page_header = { num_values: values.count, encoding: "PLAIN" as const };
      this.writePage(values.bytes.subarray(0, values.length), {
        type: "DICTIONARY_PAGE",
        dictionary_page_header,
      });
    }

    const dataStart = output.offset;
    let nulls = 0;
    for (let done = 0; done < ids.length; ) {
      const { rows, present } = this.fillPage(ids, done, hasDictionary ? Infinity : PAGE_BYTES);
      this.writeData(rows, present, encoding, isBoolean);
      nulls += rows - present;
      done += rows;
    }
    const size = output.offset - start;
    return {
      file_offset: BigInt(start),
      meta_data: {
        type: type.element.type as ParquetType,
        encodings: hasDictionary ? ["PLAIN", "RLE", encoding] : ["PLAIN", "RLE"],
        path_in_schema: [name],
        codec: "SNAPPY",
        num_values: BigInt(ids.length),
        total_compressed_size: BigInt(size),
        total_uncompressed_size: BigInt(size + this.saved),
        data_page_offset: BigInt(dataStart),
        dictionary_page_offset: hasDictionary ? BigInt(start) : undefined,
        statistics: { ...values.range, null_count: BigInt(nulls) },
      },
    };
  }

  /** Lists the levels and the values of the rows from `first` on, until the values have `limit` bytes. */
  private fillPage(ids: Uint16Array, first: number, limit: number): { rows: number; present: number } {
    const { levels, indexes, values } = this;
    const { bounds, indexes: ofCells } = values;
    let rows = 0;
    let present = 0;
    for (let size = 0; first + rows < ids.length && size < limit; rows++) {
      const index = ofCells[ids[first + rows] as number] as number;
      levels[rows] = index === NO_VALUE ? 0 : 1;
      if (index === NO_VALUE) continue;
      indexes[present++] = index;
      size += (bounds[index + 1] as number) - (bounds[index] as number);
    }
    return { rows, present };
  }

  private writeData(rows: number, present: number, encoding: Encoding, isBoolean: boolean): void {
    const { page, values } = this;
    const indexes = this.indexes.subarray(0, present);
    const levels = this.toRuns(this.levels.subarray(0, rows), 1);
    page.putInt32(levels.length);
    page.putBytes(levels);
    if (encoding === "RLE_DICTIONARY") {
      const width = Math.max(1, 32 - Math.clz32(values.count - 1));
      page.putByte(width);
      page.putBytes(this.toRuns(indexes, width));
    } else if (isBoolean) {
      for (let at = 0; at < present; at += 8) {
        const eight = indexes.subarray(at, at + 8);
        page.putByte(eight.reduce((byte, index, bit) => byte | ((values.bytes[index] as number) << bit), 0));
      }
    } else {
      for (const index of indexes) page.putBytes(values.bytes, values.startOf(index), values.endOf(index));
    }
    this.writePage(page.take(), {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: rows,
        encoding,
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    });
  }

  private toRuns(values: Uint8Array | Int32Array, width: number): Uint8Array {
    this.runs.index = 0;
    this.encoders.writeRleBitPackedHybrid(this.runs, values, width);
    return this.runs.getBytes();
  }

  private writePage(bytes: Uint8Array, header: Omit<PageHeader, `${string}_page_size`>): void {
    const packed = this.encoders.snappyCompress(bytes);
    const sizes = { uncompressed_page_size: bytes.length, compressed_page_size: packed.length };
    this.encoders.writePageHeader(this.output, { ...header, ...sizes });
    this.output.appendBytes(packed);
    this.saved += bytes.length - packed.length;
  }
}
