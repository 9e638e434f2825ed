import { type ReadTableOptions, readTable, type Table } from "@procflow/table";
import { INPUT_FORMATS, optionsOf, READ_OPTIONS } from "@procflow/table/internal";
import { formatOfNameIn } from "@procflow/transforms/internal";
import type { Settings } from "../messages.js";

/** Those who hear what a reading finds. */
export type Listeners = Pick<ReadTableOptions, "onNotice" | "onError" | "onProgress">;

const ignore = () => {};

/** The file as a table. Unlike a program, the page lets the reader guess the encoding by default. */
export function open(file: File, settings: Settings, listeners: Listeners = {}): Table<unknown> {
  const format = namedFormat(file, settings);
  const hasEncoding = !format || optionsOf(format, READ_OPTIONS).some(({ name }) => name === "encoding");
  return readTable<unknown>(file, {
    ...(hasEncoding && !settings.strict && { encoding: "auto" }),
    ...settings,
    onNotice: listeners.onNotice ?? ignore,
    onProgress: listeners.onProgress,
    onError: settings.onError === "skip" ? (listeners.onError ?? ignore) : undefined,
  });
}

/** The format that the settings or the file's name give. */
export function namedFormat(file: File, { format }: Settings) {
  return INPUT_FORMATS.find(({ name }) => name === format) ?? formatOfNameIn(file.name, INPUT_FORMATS);
}
