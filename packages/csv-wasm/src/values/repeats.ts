// A column such as a country or a status has few values. Finding the string that was made of the same bytes before
// costs a quarter of making it again, and objects that are kept then share it.
import { FIELD_END, FIRST_TAG } from "../../assembly/contract.js";
import { REPEAT_SLOT_BITS } from "../../assembly/values/contract.js";
import { Region } from "../machine.js";
import type { ParsedBatch } from "../read/batch.js";
import type { RowGroup } from "../read/row-group.js";

const SLOTS = 2 ** REPEAT_SLOT_BITS;
const MOST_COLUMNS = 64;
const SAMPLE_ROWS = 500;
/** A miss costs about half as much as a hit saves. */
const LEAST_HITS = 0.6;

/** Those of the fields at `indexes` whose texts mostly repeat in the first rows of a batch. */
export function repeatingColumns(batch: ParsedBatch, indexes: readonly number[], width: number): number[] {
  if (batch.rowCount < SAMPLE_ROWS || indexes.length === 0) return [];
  const tried = indexes.slice(0, MOST_COLUMNS);
  const hits = tried.map(() => 0);
  let repeats: Repeats | undefined;
  let rows = 0;
  for (const group of batch.groups(tried.length)) {
    repeats ??= new Repeats(group, tried, width);
    const codes = repeats.find();
    const { words } = group.machine;
    for (let at = 0; at < group.index.rowCount * tried.length; at++) {
      const column = at % tried.length;
      const first = group.firstByte((at - column) / tried.length, tried[column] as number);
      const isText = first < FIRST_TAG || first >= FIELD_END;
      if (isText && (words[codes + at] as number) >= 0) (hits[column] as number)++;
    }
    rows += group.index.rowCount;
    if (rows >= SAMPLE_ROWS) break;
  }
  return tried.filter((_, column) => (hits[column] as number) >= rows * LEAST_HITS);
}

/** The strings of some columns, for the rows that pass through one `RowGroup`. See assembly/values/repeats.ts. */
export class Repeats {
  /** By slot. After `find`, the caller must store the string of each miss, in the order of the rows. */
  readonly strings: string[];
  private readonly columns: number;
  private readonly tables: number;
  private readonly codes = new Region();

  constructor(
    private readonly group: RowGroup,
    private readonly indexes: readonly number[],
    private readonly width: number,
  ) {
    const { machine } = group;
    const slots = indexes.length * SLOTS + 1;
    this.strings = new Array<string>(slots).fill("");
    this.columns = machine.reserve(new Region(), indexes.length * 4);
    this.tables = machine.reserve(new Region(), slots * 16);
    machine.words.set(indexes, this.columns >> 2);
    machine.bytes.fill(0, this.tables, this.tables + slots * 16);
  }

  /** Looks up the rows that the group now holds, and gives the index in `words` of their codes. */
  find(): number {
    const { machine, index, at } = this.group;
    const { starts, rows, rowCount } = index;
    const count = this.indexes.length;
    const codes = machine.reserve(this.codes, rowCount * count * 4);
    machine.kernels.findRepeats(
      at,
      starts.at,
      rows.at,
      rowCount,
      this.width,
      this.columns,
      count,
      this.tables,
      codes,
    );
    return codes >> 2;
  }
}
