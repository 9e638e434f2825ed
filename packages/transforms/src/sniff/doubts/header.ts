import { findHeads, type HeaderCandidate, mainHead } from "../header/outline.js";
import { hasValue, isLabelled } from "../sample/cells.js";
import type { Row } from "../sample/table.js";
import type { Doubt } from "./doubt.js";
import { doubtDataAsHeader, doubtTitleAboveData, doubtTitleAsHeader } from "./no-header.js";
import { lineOf, type Sample, shown, skipTo } from "./sample.js";
import { doubtShortHeader, isShortHeader } from "./short-header.js";
import {
  doubtDoubledHeader,
  doubtHeaderAgain,
  doubtOtherHeader,
  doubtSecondName,
  doubtUnderline,
} from "./stray-header.js";

/** A doubt about which rows are title, header and data. One at most, so that its advice is the whole answer. */
export function doubtHeader(sample: Sample): Doubt | undefined {
  const { table, parsedAs, given } = sample;
  if (table.rows.length === 0) return undefined;
  if (!parsedAs.hasHeader)
    return given.header === false || given.columns ? doubtTitleAboveData(sample) : undefined;
  if (given.headerRows !== undefined) return undefined;
  if (table.width === 1)
    return doubtHeaderAgain(sample) ?? doubtSecondName(sample) ?? doubtDataAsHeader(sample);

  const heads = findHeads(table).filter((head) => !isOverlongRow(head));
  const top = heads[0]?.rows[0] === table.rows[0] ? heads[0] : undefined;
  const mayMove = given.skipLines === undefined;
  return (
    doubtHeaderAgain(sample) ??
    doubtOtherHeader(sample) ??
    doubtUnderline(sample) ??
    (mayMove ? (doubtDoubledHeader(sample) ?? doubtTitle(sample, mainHead(heads), top)) : undefined) ??
    (top && top.rows.length > 1 ? headerRows(sample, top) : undefined) ??
    (top?.evident && top.body.length > 0 && !isLabelled(top.rows[0] as Row)
      ? undefined
      : doubtTitleAboveData(sample)) ??
    doubtDataAsHeader(sample) ??
    doubtShortHeader(sample) ??
    (mayMove && top ? secondTable(sample, heads) : undefined) ??
    doubtTitleAsHeader(sample)
  );
}

/** A separator inside a value makes a row wider than those around it, as a header is wider than its title. */
function isOverlongRow({ rows, above, body, apart, evident }: HeaderCandidate): boolean {
  const [header] = rows as [Row];
  const width = above[0]?.cells.length ?? 0;
  const count = (some: readonly Row[], length: number) =>
    some.filter(({ cells }) => cells.length === length).length;
  if (apart || width < 2 || header.cells.length <= width || count(above, width) * 2 <= above.length)
    return false;
  const below = [...rows.slice(1), ...body];
  // The sample ends here where this very row was refused.
  if (below.length === 0) return !evident || hasValue(header);
  return count(below, width) >= Math.max(1, count(below, header.cells.length));
}

function doubtTitle(
  sample: Sample,
  main: HeaderCandidate | undefined,
  top: HeaderCandidate | undefined,
): Doubt | undefined {
  if (!main || main === top) return undefined;
  const { rows } = sample.table;
  const isWordAboveText = rows[0]?.cells.length === 1 && !rows.some(hasValue);
  if (!main.evident && isShortHeader(rows) && !isWordAboveText) return undefined;
  const isAmongLabels =
    main.rows.length > 1 && isLabelled(main.rows[0] as Row) && main.above.some(isLabelled);
  return (isAmongLabels ? doubtTitleAboveData(sample) : undefined) ?? title(sample, main);
}

function title(sample: Sample, head: HeaderCandidate): Doubt {
  const header = head.rows[0] as Row;
  const line = lineOf(sample, header);
  const size = countRows(sample, head);
  return {
    code: "title",
    line,
    problem: `Line ${line}, ${shown(sample, header)}, looks like the header, but line ${lineOf(sample, sample.table.rows[0] as Row)} is read as that.`,
    fix: { skipLines: skipTo(sample, header), ...(size > 1 && { headerRows: size }) },
    effect: "starts the table there",
  };
}

function secondTable(sample: Sample, heads: readonly HeaderCandidate[]): Doubt | undefined {
  const head = heads.find(
    ({ apart, evident, body, width }) =>
      apart && evident && body.length > (width === heads[0]?.width ? 1 : 0),
  );
  if (!head) return undefined;
  const doubt = title(sample, head);
  const problem = `Another table seems to start on line ${doubt.line}, ${shown(sample, head.rows[0] as Row)}, but is read as more rows.`;
  return { ...doubt, problem, effect: "reads from there" };
}

function headerRows(sample: Sample, head: HeaderCandidate): Doubt {
  const second = head.rows[1] as Row;
  const line = lineOf(sample, second);
  return {
    code: "header-rows",
    line,
    problem: `Line ${line}, ${shown(sample, second)}, looks like more of the header, but is read as data.`,
    fix: { headerRows: countRows(sample, head) },
    effect: "joins the rows into names",
  };
}

/** Readers count the empty rows inside a header too. */
function countRows({ table }: Sample, { rows }: HeaderCandidate): number {
  return table.rows.indexOf(rows.at(-1) as Row) - table.rows.indexOf(rows[0] as Row) + 1;
}
