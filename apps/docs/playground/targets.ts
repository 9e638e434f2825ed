import type { Target } from "./messages.js";

export const targets: [Target, ...Target[]] = [
  { label: "JSON Lines", format: "json", extension: "jsonl" },
  { label: "JSON array", format: "json", extension: "json", options: { array: true } },
  { label: "CSV", format: "csv", extension: "csv" },
  {
    label: "CSV for spreadsheets",
    format: "csv",
    extension: "csv",
    options: { bom: true, escapeFormulas: true },
  },
  { label: "TSV, plain dialect", format: "tsv", extension: "tsv" },
  { label: "TSV, escaped dialect", format: "tsv", extension: "tsv", options: { dialect: "escaped" } },
  { label: "TSV, quoted dialect", format: "tsv", extension: "tsv", options: { dialect: "quoted" } },
  { label: "Record", format: "record", extension: "record" },
  { label: "Lazyrow", format: "lazyrow", extension: "lazyrow" },
];

/** The name of the download. It differs from the file's own, so that saving does not replace the original. */
export function downloadName(file: File, { extension }: Target): string {
  const stem = file.name.replace(/(\.[^.]+)?(\.gz)?$/i, "");
  const name = `${stem}.${extension}`;
  return name.toLowerCase() === file.name.toLowerCase() ? `${stem}-converted.${extension}` : name;
}
