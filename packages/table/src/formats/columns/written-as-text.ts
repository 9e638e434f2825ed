import { showText } from "@procflow/csv-wasm/values";
import { createNotice, type Tell } from "@procflow/transforms/internal";
import type { Column } from "../../plan/shape.js";

const LISTED = 5;

/** Says in which columns a writer has kept numbers, dates or booleans as text, if there are any. */
export function tellWrittenAsText(columns: readonly Column[], reason: string, tell: Tell): void {
  if (columns.length === 0) return;
  const names = columns.slice(0, LISTED).map(({ key }) => showText(key));
  const others = columns.length > LISTED ? ` and ${columns.length - LISTED} more columns` : "";
  const message = `Values of ${names.join(", ")}${others} are written as text, because ${reason}.`;
  tell(createNotice("repair", "written-as-text", 1, message));
}
