import { type Cells, sliceCells, toStrings } from "@procflow/csv-wasm/cells";
import type { Pass } from "@procflow/table/internal";
import type { Job } from "../job.js";
import { counted } from "../report/visible.js";
import { type Names, namesOf } from "../syntax/columns.js";
import { layOut, layOutVertically, windowWidth } from "./layout.js";

const DEFAULT_ROWS = 20;
/** Nobody reads more, and a damaged file may have millions. */
const MOST_COLUMNS = 20_000;

type ViewJob = Job<{ rows?: number; vertical?: boolean }>;

/** Shows the first rows. It reads no further than that, and shows the rows before a fault. */
export async function showRows(job: ViewJob, pass: Pass): Promise<void> {
  const limit = job.flags.rows ?? DEFAULT_ROWS;
  const rows: string[][] = [];
  try {
    reading: for await (const part of pass.parts()) {
      for (const batch of part) {
        for (const row of firstRows(batch, limit + 1 - rows.length)) rows.push(row);
        if (rows.length > limit) break reading;
      }
    }
  } finally {
    await show(job, namesOf(pass.shape), rows.slice(0, limit));
  }
  if (rows.length > limit && job.flags.rows === undefined)
    job.tell(`These are the first ${limit} rows. -n shows more.`);
}

function firstRows(batch: Cells, count: number): string[][] {
  return toStrings(sliceCells(batch, 0, Math.min(count, batch.rowCount)).cells, MOST_COLUMNS + 1);
}

async function show(job: ViewJob, { header, keys }: Names, rows: string[][]): Promise<void> {
  const { flags, tell } = job;
  const names = header ?? keys;
  const cut = (row: string[]) => row.slice(0, MOST_COLUMNS);
  let hiddenColumns = 0;
  if (flags.vertical) await job.print(layOutVertically(cut(names), rows.map(cut)));
  else {
    const layout = layOut(
      (header ? [header, ...rows] : rows).map(cut),
      header !== undefined,
      job.isOnTerminal ? windowWidth() : Infinity,
    );
    await job.print(layout.lines);
    hiddenColumns = layout.hiddenColumns;
  }
  if ([names, ...rows].some((row) => row.length > MOST_COLUMNS))
    tell(
      `A row has over ${MOST_COLUMNS} columns, and only the first are shown. Check the separator (-d), or use select.`,
    );
  else if (hiddenColumns > 0)
    tell(
      `The window is too narrow for ${counted(hiddenColumns, "more column")}. Use --vertical, or pipe this into less -S.`,
    );
}
