import { splitList } from "../arguments.js";
import type { Job } from "../job.js";
import { UsageError } from "../report/errors.js";
import { counted } from "../report/visible.js";
import { copyTable, openOutput, outputFormat } from "../write.js";

const NAMES_LISTED = 20;

/** `select`. The output has the input's format, but that JSON gives CSV. */
export async function select(job: Job, list: string): Promise<void> {
  const items = splitList(list);
  if (!items)
    throw new UsageError('List the columns with commas between them, such as id,3,5-7,"Total, net".');
  const table = await job.open();
  const names = table.header ?? [];
  // A whole header name is taken as such, even with a comma in it.
  const wanted = table.keys.length === 0 ? [] : names.includes(list) ? [list] : items;
  const select = wanted.flatMap((item) => findColumns(item, names, table.keys.length));
  const options = select.length > 0 ? { select } : {};
  await copyTable(job, table, openOutput(job, outputFormat(job, table.format), table.header, options));
}

/** The indexes that one item stands for. A name wins over a number, so that `2031` finds that year. */
function findColumns(item: string, names: readonly string[], width: number): number[] {
  const find = (text: string): number | undefined => {
    const exact = names.indexOf(text);
    const named = exact >= 0 ? exact : names.findIndex((name) => name.trim() === text.trim());
    if (named >= 0) return named;
    return /^\s*\d+\s*$/.test(text) && Number(text) >= 1 && Number(text) <= width
      ? Number(text) - 1
      : undefined;
  };
  const single = find(item);
  if (single !== undefined) return [single];

  // Names may hold dashes too, so each dash is tried as the one that makes the range.
  for (const { index } of item.matchAll(/-/g)) {
    const [left, right] = [item.slice(0, index), item.slice(index + 1)];
    const first = left === "" ? 0 : find(left);
    const last = right === "" ? width - 1 : find(right);
    if (first === undefined || last === undefined) continue;
    const step = last < first ? -1 : 1;
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, at) => first + at * step);
  }

  const listed = names.slice(0, NAMES_LISTED).map((name) => name.slice(0, 40));
  const known = names.length > 0 ? `: ${listed.join(", ")}${names.length > NAMES_LISTED ? ", …" : ""}` : "";
  throw new UsageError(
    `There is no column ${JSON.stringify(item)}. The input has ${counted(width, "column")}, numbered from 1${known}.`,
  );
}
