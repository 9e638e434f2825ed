import { Spreader } from "@procflow/csv-wasm/internal";
import { TableError } from "../errors.js";
import { apartFrom, newColumn, withDistinctKeys } from "../plan/columns.js";
import type { OpenPass, PassContext, Plan, Segment, SourcePass } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import type { Shape } from "../plan/shape.js";
import { holdRows } from "../run/hold-rows.js";

const MOST_COLUMNS = 100_000;
/** The name of the column for rows whose value is empty. */
const EMPTY = "(empty)";
const OTHER_WAY = [
  " Put that column in ",
  { by: undefined },
  ", or use filter to take a part of its values.",
];

/**
 * Spreads the results of a plan into columns. Its rows are some keys, then the heading, then a value for each of
 * `fillers`. The columns are known only after the last row, so the result is the source of a new plan.
 */
export function pivoted(long: Plan, fillers: readonly (0 | null)[]): Plan {
  return {
    source: (context) => new PivotPass(long, fillers, context),
    steps: [],
    settings: { ...long.settings, onProgress: undefined },
  };
}

class PivotPass implements SourcePass {
  private pass: OpenPass | undefined = undefined;
  private spreader: Spreader | undefined = undefined;
  private shape: Shape = { columns: [], hasHeader: true, hasTags: true };

  constructor(
    private readonly long: Plan,
    private readonly fillers: readonly (0 | null)[],
    private readonly context: PassContext,
  ) {}

  get format(): OpenPass["format"] {
    return this.pass?.format;
  }

  async open(): Promise<Shape> {
    const { fillers } = this;
    const pass = await this.context.open(this.long);
    this.pass = pass;
    const { columns } = pass.shape;
    if (columns.length === 0) return pass.shape;
    const keys = columns.slice(0, -fillers.length - 1);
    const values = columns.slice(-fillers.length);
    const spreader = this.context.own(new Spreader(keys.length, fillers));
    this.spreader = spreader;
    const hold = (rows: Rows) => {
      spreader.push(rows);
      if (spreader.headingCount * fillers.length > MOST_COLUMNS)
        throw new TableError("bad-step", ["The pivot would make more than 100,000 columns.", ...OTHER_WAY]);
    };
    await holdRows(pass, hold, ["The pivot does not fit in memory.", ...OTHER_WAY]);
    const made = spreader.headingTexts().flatMap((text) => {
      const heading = text.trim() === "" ? EMPTY : text;
      return values.map(({ key, slot }) =>
        newColumn(values.length > 1 ? `${heading}_${key}` : heading, { ...slot }),
      );
    });
    const distinct = withDistinctKeys(made).map((column) => ({ ...column, label: column.key }));
    this.shape = { ...this.shape, columns: [...keys, ...apartFrom(keys, distinct)] };
    return this.shape;
  }

  segments(): Segment[] {
    const { shape, spreader } = this;
    async function* parts() {
      for (const rows of numbered(spreader?.rows() ?? [])) yield [rows];
    }
    return [
      { reader: { shape, narrow: () => false, parts, close: async () => {} }, origin: { hasNoLines: true } },
    ];
  }

  async close(): Promise<void> {}
}
