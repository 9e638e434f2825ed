import { type Notice, ParseError } from "@procflow/transforms";
import type { Remark, Settings } from "../messages.js";

export function remarkOnNotice({ kind, message, wording }: Notice): Remark {
  return { kind, text: message, remedies: remediesIn(wording) };
}

export function remarkOnError(error: unknown): Remark {
  const text = error instanceof Error ? error.message : String(error);
  return { kind: "error", text, remedies: error instanceof ParseError ? remediesIn(error.advice) : [] };
}

/** The options that advice names with their values, and so can be applied as they are. */
function remediesIn(wording: Notice["wording"]): Settings[] {
  if (typeof wording === "string") return [];
  return wording
    .filter((part) => typeof part !== "string")
    .map((setting) => ("onError" in setting ? { ...setting, onError: "skip" } : setting))
    .filter((setting) => !Object.values(setting).includes(undefined)) as Settings[];
}
