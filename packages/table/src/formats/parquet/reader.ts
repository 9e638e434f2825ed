import type { Rows } from "@procflow/csv-wasm/cells";
import { showText } from "@procflow/csv-wasm/values";
import { createNotice, keysOfHeader } from "@procflow/transforms/internal";
import type { SchemaTree } from "hyparquet";
import type { Shape, Slot } from "../../plan/shape.js";
import { ByteBuffer } from "../columns/byte-buffer.js";
import type { FormatServices, RowReader, SeekableFile } from "../format.js";
import { type Chunk, fetchChunks } from "./chunks.js";
import { damaged, expect, unsupported } from "./faults.js";
import { type Field, type Footer, readFooter } from "./footer.js";
import { type Decoders, loadDecoders } from "./libraries.js";
import { NestedPages } from "./nested.js";
import { Pages } from "./pages.js";
import { Cursor, rowsOfGroup } from "./row-group.js";
import { logicalTypeOf, type ParquetNative } from "./schema.js";
import { valueReader } from "./values.js";

/** Reads the footer of a Parquet file. Its rows then come a row group at a time. */
export async function openParquet(file: SeekableFile, services: FormatServices): Promise<RowReader> {
  const decoders = await loadDecoders();
  return new ParquetReader(file, await readFooter(file, decoders), decoders, services);
}

class ParquetReader implements RowReader {
  readonly shape: Shape;
  private wanted: readonly Field[];

  constructor(
    private readonly file: SeekableFile,
    private readonly footer: Footer,
    private readonly decoders: Decoders,
    private readonly services: FormatServices,
  ) {
    const { fields } = footer;
    const keys = keysOfHeader(fields.map(({ tree }) => tree.element.name));
    const columns = fields.map(({ tree }, index) => ({
      key: keys[index] as string,
      label: tree.element.name,
      slot: slotOf(tree),
    }));
    this.shape = { columns, hasHeader: columns.length > 0, hasTags: true };
    this.wanted = fields;
  }

  narrow(columns: readonly number[]): boolean {
    this.wanted = columns.map((index) => this.footer.fields[index] as Field);
    return true;
  }

  async *parts(): AsyncGenerator<Iterable<Rows>> {
    const output = new ByteBuffer();
    let before = 0;
    for (const group of this.footer.metadata.row_groups) {
      const rowCount = Number(group.num_rows);
      if (rowCount === 0) continue;
      const wanted = [...new Set(this.wanted)];
      const chunks = await fetchChunks(
        this.file,
        wanted.flatMap(({ firstLeaf, leafCount }) => group.columns.slice(firstLeaf, firstLeaf + leafCount)),
      );
      let taken = 0;
      const cursors = new Map<Field, Cursor>();
      for (const field of wanted) {
        cursors.set(
          field,
          this.cursorOf(field.tree, chunks.slice(taken, taken + field.leafCount), rowCount, before),
        );
        taken += field.leafCount;
      }
      const columns = () => this.wanted.map((field) => cursors.get(field) as Cursor);
      yield rowsOfGroup(columns, rowCount, before, output);
      before += rowCount;
    }
  }

  async close(): Promise<void> {}

  private cursorOf(tree: SchemaTree, chunks: Chunk[], rowCount: number, before: number): Cursor {
    const { name, repetition_type } = tree.element;
    let isTold = false;
    const onBadText = () => {
      const message = `Column ${showText(name)} has text that is not UTF-8. Its bytes are given as \\xFF escapes.`;
      if (!isTold) this.services.tell(createNotice("doubt", "encoding", before + 1, message));
      isTold = true;
    };
    const openLeaf = ({ element }: SchemaTree, definition: number, repetition: number) => {
      const chunk = chunks.shift() as Chunk;
      expect(chunk.meta.type === element.type, "the type that the schema gives");
      expect(repetition > 0 || Number(chunk.meta.num_values) === rowCount, "a value for each row");
      return new Pages(
        { element, values: valueReader(element, onBadText), definition, repetition },
        chunk,
        this.decoders,
      );
    };
    return new Cursor(name, () => {
      if (isFlat(tree)) return openLeaf(tree, repetition_type === "OPTIONAL" ? 1 : 0, 0);
      if (hasVariant(tree)) throw unsupported(name, "the VARIANT type");
      return new NestedPages(tree, openLeaf);
    });
  }
}

function slotOf(tree: SchemaTree): Slot {
  const native: ParquetNative = isFlat(tree) ? { parquet: tree.element } : { wasNested: true };
  if (!isFlat(tree)) return { native };
  try {
    return { type: valueReader(tree.element, () => {}).type, native };
  } catch (cause) {
    throw damaged(cause);
  }
}

function isFlat({ children, element }: SchemaTree): boolean {
  return children.length === 0 && element.repetition_type !== "REPEATED";
}

function hasVariant({ element, children }: SchemaTree): boolean {
  return logicalTypeOf(element)?.type === "VARIANT" || children.some(hasVariant);
}
