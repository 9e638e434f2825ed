/** Node's own decoders for these lack a part of the standard's tables. */
const NEEDS_TABLES = ["euc-kr", "big5"];

/** Whether text must go through `loadRecoder`. A parser decodes all other encodings itself. */
export function needsDecoding(label: string | undefined): boolean {
  if (label === undefined) return false;
  return label === "auto" || NEEDS_TABLES.includes(new TextDecoder(label).encoding);
}
