// The options that the page offers, and what follows when one of them changes.
import {
  FORMATS,
  INPUT_FORMATS,
  type OptionValue,
  READ_OPTIONS,
  type TableOption,
  WRITE_OPTIONS,
} from "@procflow/table/internal";
import type { Outline, Settings, Side } from "./messages.js";

/** The table package's options, and those that a command line offers in other ways. A browser reads on one thread. */
export const OPTIONS: Record<Side, readonly TableOption[]> = {
  read: [
    own("format", "the format of the file", namesOf(INPUT_FORMATS)),
    ...READ_OPTIONS.filter(({ name }) => name !== "jobs"),
    { ...own("lazyQuotes", "take a stray quote as text", "switch"), formats: ["csv", "tsv"] },
    own("select", "the columns to keep, such as id,total", "names"),
    own("onError", "skip leaves out bad rows; by default the first one is an error", ["skip"]),
  ],
  write: [own("format", "the format of the download", namesOf(FORMATS)), ...WRITE_OPTIONS],
};

/** Whether a file in this format takes the option. */
export function takes(format: unknown, { formats }: TableOption): boolean {
  return formats?.includes(format as string) ?? true;
}

/** The settings after a change. An undefined value in `change` gives an option its default back. */
export function edited(side: Side, before: Settings, change: Settings, outline?: Outline): Settings {
  const after: Record<string, unknown> = { ...before, ...change };
  if (change.format !== undefined) {
    for (const option of OPTIONS[side]) if (!takes(change.format, option)) delete after[option.name];
  }
  // These two exclude each other, and the newer choice wins.
  if (change.header === false) delete after.headerRows;
  if (change.headerRows !== undefined) delete after.header;
  // Without this the old header, and any title above it, would become rows.
  if (change.columns !== undefined && after.headerRows === undefined) after.header ??= true;
  if (typeof change.types === "object") {
    const types = given({ ...typesOf(before, outline), ...change.types });
    after.types = Object.keys(types).length > 0 ? types : undefined;
  }
  // These say how typed values are written, so they would do nothing in a table without types.
  if (side === "read" && (change.decimal ?? change.dates ?? change.nulls) !== undefined)
    after.types ??= "auto";
  return given(after);
}

/** The type of each column that has one, whether the user or "auto" chose it. */
export function typesOf({ types }: Settings, outline: Outline | undefined): Settings {
  if (types !== "auto") return (types ?? {}) as Settings;
  return given(Object.fromEntries(outline?.columns.map(({ name, type }) => [name, type]) ?? []));
}

function given(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

function own(name: string, help: string, value: OptionValue): TableOption {
  return { name, flag: "", help, value };
}

function namesOf(formats: readonly { name: string }[]): string[] {
  return formats.map(({ name }) => name);
}
