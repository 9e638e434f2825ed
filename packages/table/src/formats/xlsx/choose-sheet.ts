import { showText } from "@procflow/csv-wasm/values";
import { createNotice, type Tell } from "@procflow/transforms/internal";
import { workbookFault } from "./faults.js";
import { SheetParser } from "./sheet-parser.js";
import type { Sheet, Workbook } from "./workbook.js";

const LISTED_SHEETS = 20;

/** The sheet with this name or position, or else the first that has data. A hidden sheet comes after the others. */
export async function chooseSheet(
  workbook: Workbook,
  wanted: string | number | undefined,
  tell: Tell,
): Promise<Sheet> {
  const { sheets } = workbook;
  const [first] = sheets;
  if (!first) throw workbookFault("The workbook has no sheet of cells", "Pass another file.");
  if (wanted !== undefined) return findSheet(sheets, wanted);
  if (sheets.length === 1) return first;
  let chosen: Sheet | undefined;
  for (const sheet of sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden))) {
    if (!(await hasData(workbook, sheet))) continue;
    if (!chosen) {
      chosen = sheet;
      continue;
    }
    const others = listOf(sheets.filter((other) => other !== chosen));
    const start = `Only the sheet ${showText(chosen.name)} is read, and the workbook also has ${others}. Use `;
    tell(createNotice("doubt", "sheet", 1, [start, { sheet: sheet.name }, " to choose a sheet."]));
    break;
  }
  return chosen ?? first;
}

function findSheet(sheets: readonly Sheet[], wanted: string | number): Sheet {
  const loose = (name: string) => name.normalize().trim().toLowerCase();
  const named =
    typeof wanted === "string"
      ? (sheets.find(({ name }) => name === wanted) ??
        sheets.find(({ name }) => loose(name) === loose(wanted)))
      : undefined;
  const sheet = named ?? (/^\d+$/.test(String(wanted)) ? sheets[Number(wanted) - 1] : undefined);
  if (sheet) return sheet;
  const shown = typeof wanted === "string" ? showText(wanted) : wanted;
  throw workbookFault(`The workbook has no sheet ${shown}`, [
    "Set ",
    { sheet: undefined },
    ` to a position from 1, or to one of its names: ${listOf(sheets)}.`,
  ]);
}

async function hasData(workbook: Workbook, sheet: Sheet): Promise<boolean> {
  const parser = new SheetParser(workbook, sheet);
  try {
    while (!parser.isOver && parser.rows.count === 0) await parser.advance();
    return parser.rows.count > 0;
  } finally {
    await parser.stop();
  }
}

function listOf(sheets: readonly Sheet[]): string {
  const names = sheets.slice(0, LISTED_SHEETS).map(({ name }) => showText(name));
  return names.join(", ") + (sheets.length > names.length ? ` and ${sheets.length - names.length} more` : "");
}
