import { TAG_NULL } from "@procflow/csv-wasm/internal";
import type { DataReader, Encoding, PageHeader, SchemaElement } from "hyparquet";
import { CellList } from "../columns/cell-list.js";
import type { Chunk } from "./chunks.js";
import { addValues } from "./encodings.js";
import { expect } from "./faults.js";
import type { Decoders } from "./libraries.js";
import { readRuns } from "./runs.js";
import type { ValueReader } from "./values.js";

/** The number of the null in every page's `cells`. */
export const NULL_CELL = 0;

/** No codec packs bytes tighter than this, so a larger size in a header is damage and not worth the memory. */
const BEST_RATIO = 2 ** 20;

/** A decoded page. It has an entry for each value and each null, and is valid until the next page is read. */
export interface Page {
  readonly cells: CellList;
  /** The number of each entry's cell. */
  readonly ids: Int32Array;
  readonly definitions: Int32Array | undefined;
  readonly repetitions: Int32Array | undefined;
}

/** A leaf of the schema, with the highest definition and repetition levels of its values. */
export interface Leaf {
  readonly element: SchemaElement;
  readonly values: ValueReader;
  readonly definition: number;
  readonly repetition: number;
}

/** Decodes the pages of a chunk one by one. A dictionary is turned into cells once, for all of its pages. */
export class Pages {
  private readonly reader: DataReader;
  private left: number;
  private dictionary: CellList | undefined = undefined;
  private plain: CellList | undefined = undefined;

  constructor(
    private readonly leaf: Leaf,
    private readonly chunk: Chunk,
    private readonly decoders: Decoders,
  ) {
    const { buffer, byteOffset, length } = chunk.bytes;
    this.reader = { view: new DataView(buffer, byteOffset, length), offset: 0 };
    this.left = Number(chunk.meta.num_values);
  }

  /** The next page that has entries, or undefined after the last. */
  next(): Page | undefined {
    const { reader, chunk } = this;
    while (this.left > 0) {
      const header = this.decoders.parquetHeader(reader);
      const stored = chunk.bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
      expect(stored.length === header.compressed_page_size, "a whole page");
      const { crc32 } = this.decoders;
      if (crc32 && header.crc !== undefined && stored.length > 0) {
        expect(crc32(stored) === header.crc >>> 0, "a page that matches its checksum");
      }
      reader.offset += stored.length;
      if (header.type === "INDEX_PAGE") continue;
      if (header.type === "DICTIONARY_PAGE") {
        const bytes = this.unpack(stored, header.uncompressed_page_size);
        const count = header.dictionary_page_header?.num_values as number;
        expect(count >= 0 && count <= bytes.length * 8, "a dictionary that fits its page");
        this.dictionary = this.toCells(new CellList(), bytes, "PLAIN", count);
        continue;
      }
      const page = this.readData(header, stored);
      this.left -= page.ids.length;
      if (page.ids.length > 0) return page;
    }
    return undefined;
  }

  private readData(header: PageHeader, stored: Uint8Array): Page {
    const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
    const described = header.type === "DATA_PAGE" ? first : second;
    expect(described && described.num_values >= 0 && described.num_values <= this.left, "a data page");
    const count = described.num_values;

    // The first version of a page compresses its levels with its values, and puts a length before each kind.
    let rest = described === first ? this.unpack(stored, size) : stored;
    const levels = (highest: number, statedLength: number | undefined, encoding?: Encoding) => {
      if (highest === 0 && statedLength === undefined) return undefined;
      expect(encoding !== "BIT_PACKED", "levels in runs");
      const start = statedLength === undefined ? 4 : 0;
      const end = start + (statedLength ?? new DataView(rest.buffer, rest.byteOffset, 4).getUint32(0, true));
      const bytes = rest.subarray(start, end);
      rest = rest.subarray(end);
      if (highest === 0) return undefined;
      const output = new Int32Array(count);
      expect(readRuns(bytes, 32 - Math.clz32(highest), output) <= highest, "levels within the schema");
      return output;
    };
    const { repetition, definition } = this.leaf;
    const repetitions = levels(
      repetition,
      second?.repetition_levels_byte_length,
      first?.repetition_level_encoding,
    );
    const definitions = levels(
      definition,
      second?.definition_levels_byte_length,
      first?.definition_level_encoding,
    );
    if (second?.is_compressed) rest = this.unpack(rest, size - (stored.length - rest.length));

    const ids = new Int32Array(count);
    const present = definitions ? countOf(definitions, definition) : count;
    const cells = this.readValues(rest, described.encoding, ids.subarray(0, present));
    if (definitions && present < count) spread(ids, present, definitions, definition);
    return { cells, ids, definitions, repetitions };
  }

  /** Fills `ids`, and returns the cells that they number. */
  private readValues(bytes: Uint8Array, encoding: Encoding, ids: Int32Array): CellList {
    if (ids.length > 0 && (encoding === "PLAIN_DICTIONARY" || encoding === "RLE_DICTIONARY")) {
      const { dictionary } = this;
      const highest = readRuns(bytes.subarray(1), bytes[0] as number, ids, 1);
      expect(dictionary && bytes.length > 0 && highest < dictionary.count, "indexes within the dictionary");
      return dictionary;
    }
    for (let index = 0; index < ids.length; index++) ids[index] = index + 1;
    this.plain ??= new CellList();
    return this.toCells(this.plain, bytes, encoding, ids.length);
  }

  private toCells(cells: CellList, bytes: Uint8Array, encoding: Encoding, count: number): CellList {
    cells.clear();
    cells.add("", TAG_NULL);
    if (count > 0) addValues(cells, bytes, encoding, count, this.leaf, this.decoders);
    return cells;
  }

  private unpack(stored: Uint8Array, size: number): Uint8Array {
    expect(size >= 0 && size <= stored.length * BEST_RATIO, "a page of a possible size");
    return size === 0
      ? stored.subarray(0, 0)
      : this.decoders.decompressPage(stored, size, this.chunk.meta.codec, this.chunk.compressors);
  }
}

function countOf(levels: Int32Array, wanted: number): number {
  let count = 0;
  for (let index = 0; index < levels.length; index++) if (levels[index] === wanted) count++;
  return count;
}

/** Moves the first `present` ids to the entries that have a value, and makes the others null. */
function spread(ids: Int32Array, present: number, definitions: Int32Array, defined: number): void {
  for (let index = ids.length - 1, from = present; index >= from; index--) {
    ids[index] = definitions[index] === defined ? (ids[--from] as number) : NULL_CELL;
  }
}
