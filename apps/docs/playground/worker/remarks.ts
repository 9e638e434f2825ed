import { TableError } from "@procflow/table";
import { type Notice, ParseError, WriteError } from "@procflow/transforms";
import type { Remark, Settings } from "../messages.js";

const CHANGED = "The file has changed or moved since you picked it. Pick it again; your options will stay.";

export function remarkOnNotice({ kind, code, message, wording }: Notice): Remark {
  const remedies = remediesIn(wording);
  const [first, ...orders] = remedies;
  // This advice is a type together with one of two orders of dates, and neither helps without the other.
  const isPaired = code === "two-orders" && first?.types !== undefined;
  return {
    kind,
    text: message,
    side: "read",
    remedies: isPaired ? orders.map((order) => ({ ...order, ...first })) : remedies,
  };
}

export async function remarkOnError(error: unknown, file: File): Promise<Remark> {
  const remark = { kind: "error", side: "read", remedies: [] } satisfies Partial<Remark>;
  if (!(await isUnchanged(file))) return { ...remark, text: CHANGED };
  const text = error instanceof Error ? error.message : String(error);
  if (error instanceof WriteError)
    return { ...remark, text, side: "write", remedies: remediesIn(error.advice) };
  if (error instanceof ParseError) return { ...remark, text, remedies: remediesIn(error.advice) };
  if (error instanceof TableError) return { ...remark, text, remedies: remediesIn(error.wording) };
  return { ...remark, text };
}

function remediesIn(wording: Notice["wording"]): Settings[] {
  if (typeof wording === "string") return [];
  return wording
    .filter((part) => typeof part !== "string")
    .map((setting) => ("onError" in setting ? { ...setting, onError: "skip" } : setting));
}

/**
 * Once a file has changed on disk, Chromium refuses to read it, with an error that does not say why. Firefox reads
 * the new bytes but reports the old size, so that a workbook or a Parquet file looks damaged.
 */
async function isUnchanged(file: File): Promise<boolean> {
  let size = 0;
  try {
    await file.stream().pipeTo(
      new WritableStream({
        write: (chunk) => {
          size += chunk.length;
        },
      }),
    );
  } catch {
    return false;
  }
  return size === file.size;
}
