import { ParseError } from "@procflow/csv-wasm";

/** Text in which options stand as objects, so that a command line can show flags in their place. */
export type Wording = ParseError["advice"];

/** Something that a reader decided by itself, or is unsure of. */
export interface Notice {
  /** What it is about, such as `separator`, `title` or `no-header`. */
  readonly code: string;
  /** A doubt says that rows may be misread. */
  readonly kind: "guess" | "repair" | "doubt";
  readonly message: string;
  /** The message in parts, for a program that has flags or controls in place of options. */
  readonly wording: Wording;
  /** The option and value that decide it: for a guess what was guessed, and for a doubt the other reading. */
  readonly option: string | undefined;
  readonly value: unknown;
  /** Counted from 1. */
  readonly line: number;
}

/** Hears notices. */
export type Tell = (notice: Notice) => void;

/** The notice's option and value are the first of `setting`, which by default is the first in its wording. */
export function createNotice(
  kind: Notice["kind"],
  code: string,
  line: number,
  wording: Wording,
  setting = typeof wording === "string" ? undefined : wording.find((part) => typeof part !== "string"),
): Notice {
  const [option, value] = Object.entries(setting ?? {})[0] ?? [];
  return { code, kind, message: ParseError.word(wording), wording, option, value, line };
}

/** Passes on each notice of one pass once. Without `onNotice`, doubts become warnings that name the `file`. */
export function noticeSink(onNotice: Tell | undefined, file?: string): Tell {
  const told = new Set<string>();
  return (notice) => {
    const key = `${notice.kind} ${notice.code}`;
    if (told.has(key)) return;
    told.add(key);
    if (onNotice) onNotice(notice);
    else if (notice.kind === "doubt") warn(file ? `${file}: ${notice.message}` : notice.message, notice.code);
  };
}

function warn(message: string, code: string): void {
  const { process } = globalThis as { process?: { emitWarning?(message: string, options: object): void } };
  if (process?.emitWarning) process.emitWarning(message, { type: "ProcflowWarning", code });
  else console.warn(message);
}
