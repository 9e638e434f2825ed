import { FIRST_TAG, TAG_BIGINT, TAG_DATE, TAG_NESTED, TAG_NULL } from "@procflow/csv-wasm/internal";
import type { SchemaTree } from "hyparquet";
import { textOf } from "../columns/byte-buffer.js";
import { CellList } from "../columns/cell-list.js";
import { expect } from "./faults.js";
import type { Page, Pages } from "./pages.js";
import { logicalTypeOf } from "./schema.js";

const PAGE_ROWS = 4096;
const PAGE_BYTES = 2 ** 18;

/** Opens the pages of the next leaf, which has these highest levels. */
export type OpenLeaf = (leaf: SchemaTree, definition: number, repetition: number) => Pages;

/** Takes one value from the leaves below a node, and gives it as JSON. */
type Read = () => string;

/**
 * Puts lists, maps and structs together from their leaves, and gives them as pages of JSON. It goes straight to
 * text, so that digits and the order of keys are kept.
 */
export class NestedPages {
  private readonly leaves: Entries[] = [];
  private readonly read: Read;
  private readonly cells = new CellList();

  constructor(
    tree: SchemaTree,
    private readonly openLeaf: OpenLeaf,
  ) {
    this.read = this.field(tree, 0, 0);
  }

  next(): Pick<Page, "cells" | "ids"> | undefined {
    const { cells } = this;
    const first = this.leaves[0] as Entries;
    cells.clear();
    while (!first.isOver && cells.count < PAGE_ROWS && cells.length < PAGE_BYTES) {
      const json = this.read();
      if (json === "null") cells.add("", TAG_NULL);
      else cells.add(json, TAG_NESTED);
    }
    if (cells.count === 0) return undefined;
    return { cells, ids: new Int32Array(cells.count).map((_, index) => index) };
  }

  /** Reads a node that may be null or repeated. The levels are those of its parent. */
  private field(node: SchemaTree, definition: number, repetition: number): Read {
    const { repetition_type: kind } = node.element;
    if (kind === "REPEATED") {
      return this.repeated("[]", definition, repetition, (...levels) => this.value(node, ...levels));
    }
    if (kind !== "OPTIONAL") return this.value(node, definition, repetition);
    const start = this.leaves.length;
    const read = this.value(node, definition + 1, repetition);
    const leaves = this.leaves.slice(start);
    return () => ((leaves[0] as Entries).definition > definition ? read() : skip(leaves, "null"));
  }

  private repeated(
    brackets: string,
    definition: number,
    repetition: number,
    item: (definition: number, repetition: number) => Read,
  ): Read {
    const start = this.leaves.length;
    const read = item(definition + 1, repetition + 1);
    const leaves = this.leaves.slice(start);
    const first = leaves[0] as Entries;
    return () => {
      if (first.definition <= definition) return skip(leaves, brackets);
      let json = brackets[0] + read();
      while (first.repetition > repetition) json += `,${read()}`;
      return json + brackets[1];
    };
  }

  /** Reads a node that is known to be there. The levels are its own. */
  private value(node: SchemaTree, definition: number, repetition: number): Read {
    const [inner] = node.children;
    if (!inner) {
      const entries = new Entries(this.openLeaf(node, definition, repetition));
      this.leaves.push(entries);
      return () => entries.takeJson();
    }
    const type = logicalTypeOf(node.element)?.type;
    const wraps = node.children.length === 1 && inner.element.repetition_type === "REPEATED";
    const [first, second] = inner.children;
    if (wraps && type === "MAP" && first && inner.children.length <= 2) {
      return this.repeated("{}", definition, repetition, (...levels) => {
        const key = this.field(first, ...levels);
        const value = second ? this.field(second, ...levels) : () => "null";
        return () => `${quoted(key())}:${value()}`;
      });
    }
    if (wraps && type === "LIST") {
      // Older writers repeat the item itself, where newer ones repeat a group around it.
      const isItem = !first || second || ["array", `${node.element.name}_tuple`].includes(inner.element.name);
      return this.repeated("[]", definition, repetition, (...levels) =>
        isItem ? this.value(inner, ...levels) : this.field(first, ...levels),
      );
    }
    const members = node.children.map((child) => ({
      key: JSON.stringify(child.element.name),
      read: this.field(child, definition, repetition),
    }));
    return () => `{${members.map(({ key, read }) => `${key}:${read()}`).join()}}`;
  }
}

/** A place among the entries of one leaf. A row may span pages. */
class Entries {
  private page: Page | undefined;
  private at = 0;

  constructor(private readonly pages: Pages) {
    this.page = pages.next();
  }

  get isOver(): boolean {
    return this.page === undefined;
  }

  get definition(): number {
    return this.page?.definitions?.[this.at] ?? 0;
  }

  get repetition(): number {
    return this.page?.repetitions?.[this.at] ?? 0;
  }

  takeJson(): string {
    expect(this.page, "as many entries in each leaf");
    const { cells, ids } = this.page;
    const id = ids[this.at] as number;
    const [start, end] = [cells.startOf(id), cells.endOf(id) - 1];
    const tag = start < end && (cells.bytes[start] as number) >= FIRST_TAG ? cells.bytes[start] : undefined;
    const text = textOf(cells.bytes, tag ? start + 1 : start, end);
    this.skip();
    if (tag === TAG_NULL) return "null";
    // Within JSON, only a string keeps a long decimal from being rounded in an object.
    const isLongDecimal = tag === TAG_BIGINT && text.includes(".");
    return tag === undefined || tag === TAG_DATE || isLongDecimal ? JSON.stringify(text) : text;
  }

  skip(): void {
    expect(this.page, "as many entries in each leaf");
    if (++this.at < this.page.ids.length) return;
    this.page = this.pages.next();
    this.at = 0;
  }
}

function skip(leaves: readonly Entries[], json: string): string {
  for (const leaf of leaves) leaf.skip();
  return json;
}

function quoted(json: string): string {
  return json.startsWith('"') ? json : JSON.stringify(json);
}
