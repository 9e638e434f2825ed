import { formatNamed } from "@procflow/table/internal";
import type { Notice, ParseError } from "@procflow/transforms";
import type { Flags } from "../flags.js";
import { describePlace, withFlags } from "./spelling.js";
import { say } from "./stderr.js";
import { counted } from "./visible.js";

const SKIPPED_ROWS_TOLD = 5;

/** What a run says on stderr while it goes well. --quiet silences all of it. */
export class Notices {
  private readonly told = new Set<string>();
  private skipped = 0;

  constructor(private readonly flags: Flags) {}

  /** Says a thing once for each file, however often that is opened. */
  tell(text: string, path: string | undefined): void {
    const line = aboutFile(text, path);
    if (this.flags.quiet || this.told.has(line)) return;
    this.told.add(line);
    say(line);
  }

  /** Whether a notice about this file has said just that. */
  hasTold(text: string, path: string | undefined): boolean {
    return this.told.has(aboutFile(text, path));
  }

  hear({ kind, code, wording }: Notice, path: string | undefined): void {
    // JSON and records in a pipe are what flatdata itself writes, and leave no room for doubt.
    if (kind !== "guess" || code !== "format") this.tell(withFlags(wording), path);
  }

  /** Hears of a row that --skip-bad-rows leaves out. */
  skip(error: ParseError, format: string | undefined): void {
    if (++this.skipped > SKIPPED_ROWS_TOLD) return;
    const advice =
      error.code === "invalid-utf8" && !this.flags.encoding ? " --encoding auto may read it." : "";
    this.tell(`Skipping a bad row: ${error.problem} at ${placeOf(error, format)}.${advice}`, error.file);
  }

  tellSkipped(): void {
    if (this.skipped > 0) this.tell(`Skipped ${counted(this.skipped, "bad row")}.`, undefined);
  }
}

/** The parts of a fault's place that mean something in this format. */
export function placeOf({ row, line, field, hasField }: ParseError, format: string | undefined): string {
  if (format === "json" || !hasField) return describePlace({ row, line });
  return describePlace(
    format !== undefined && !formatNamed(format).hasLines ? { row, field } : { row, line, field },
  );
}

export function aboutFile(text: string, path: string | undefined): string {
  return path === undefined ? text : `${path}: ${text}`;
}
