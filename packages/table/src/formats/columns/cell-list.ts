import { FIELD_END } from "@procflow/csv-wasm/internal";
import { ByteList } from "./byte-list.js";

/** Cells that are ready to be copied into rows: each has its tag, its text and its end. */
export class CellList extends ByteList {
  /** Adds a whole cell. Text has no tag. */
  add(text: string, tag?: number): void {
    if (tag !== undefined) this.putByte(tag);
    this.putText(text);
    this.endCell();
  }

  endCell(): void {
    this.putByte(FIELD_END);
    this.endItem();
  }
}
