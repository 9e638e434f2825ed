import { decodeSingleBytes } from "#platform";
import { FIRST_TAG, NO_FIELDS } from "../../assembly/contract.js";
import { CellIndex } from "../cell-index.js";
import { Machine, Region } from "../machine.js";
import { decodeUtf8 } from "../utf8.js";

/** The lists of a `CellIndex`. */
interface Lists {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly wide: Int32Array;
}

/**
 * Parsed rows that own their bytes, and make no string until asked. Fields are numbered through the
 * whole table, and the numbers passed in are not checked.
 */
export class Table {
  readonly rowCount: number;
  private text: string | undefined = undefined;
  private wideFields: Set<number> | undefined = undefined;

  /** Tables come from `Batch.toTable`. */
  constructor(
    /** The rows in the form that `Writer.writeCells` takes. */
    readonly cells: Uint8Array,
    /** At first views of the parser's memory: most rows are dropped before it moves on, and need no copy. */
    private lists: Lists | undefined,
  ) {
    this.rowCount = this.index.rows.length - 1;
  }

  /** @internal */
  dropViews(): void {
    this.lists = undefined;
  }

  private get index(): Lists {
    this.lists ??= ownIndex(this.cells);
    return this.lists;
  }

  /** The number of a row's first field. */
  firstField(row: number): number {
    return this.index.rows[row] as number;
  }

  /** How many fields a row has. */
  fieldCount(row: number): number {
    const first = this.firstField(row);
    const count = this.firstField(row + 1) - first;
    return count === 1 && this.cells[this.start(first)] === NO_FIELDS ? 0 : count;
  }

  /** Where a field starts in `cells`. */
  start(field: number): number {
    return this.index.starts[field] as number;
  }

  /** A field as a string. */
  field(field: number): string {
    const start = this.start(field);
    const end = this.start(field + 1) - 1;
    const { wide } = this.index;
    if (wide.length > 0) {
      this.wideFields ??= new Set(wide);
      const tagBytes = (this.cells[start] as number) >= FIRST_TAG ? 1 : 0;
      if (this.wideFields.has(field)) return decodeUtf8(this.cells.subarray(start + tagBytes, end));
    }
    this.text ??= decodeSingleBytes(this.cells, 0, this.cells.length);
    return this.text.slice(start, end);
  }

  /** Whether a field equals `text`. For ASCII text no string is made. */
  fieldEquals(field: number, text: string): boolean {
    const { cells } = this;
    const start = this.start(field);
    const length = this.start(field + 1) - 1 - start;
    if (length > 0 && (cells[start] as number) >= FIRST_TAG) return this.field(field) === text;
    if (length < text.length) return false;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      const byte = cells[start + index] as number;
      if (unit >= 0x80) return byte >= 0x80 && this.field(field) === text;
      if (byte !== unit) return false;
    }
    return length === text.length;
  }
}

/** Indexes cells in a machine, and gives views of the lists. */
export function indexTable(machine: Machine, index: CellIndex, cells: number, length: number): Lists {
  index.build(machine, cells, length);
  const view = ({ at }: Region, count: number) => machine.words.subarray(at >> 2, (at >> 2) + count);
  return {
    starts: view(index.starts, index.fieldCount + 1),
    rows: view(index.rows, index.rowCount + 1),
    wide: view(index.wide, index.wideCount),
  };
}

function ownIndex(cells: Uint8Array): Lists {
  const machine = Machine.acquire();
  try {
    const at = machine.reserve(new Region(), cells.length);
    machine.bytes.set(cells, at);
    const { starts, rows, wide } = indexTable(machine, new CellIndex(), at, cells.length);
    return { starts: starts.slice(), rows: rows.slice(), wide: wide.slice() };
  } finally {
    machine.release();
  }
}
