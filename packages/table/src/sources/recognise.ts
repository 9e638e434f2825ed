import type { Spill } from "@procflow/csv-wasm/cells";
import { toSource } from "@procflow/iter/engine";
import { COMPRESSIONS, formatOfNameIn, unpacked } from "@procflow/transforms/internal";
import type { TableSource } from "@procflow/transforms/table";
import type { SeekableFile, TableFormat } from "../formats/format.js";
import { formatNamed, INPUT_FORMATS } from "../formats/list.js";
import { seekableOf, spool, streamOf } from "./seekable.js";
import { namingFile } from "./seeking-reader.js";

const START_BYTES = 16;

/** An input in a format that seeks, or one that is left to the reader of the text formats. */
export type Recognised = { format: TableFormat; file: SeekableFile } | { text: TableSource };

/**
 * Finds out whether an input is in a format that seeks: by the option, by its name, or by its first bytes.
 * The start of `source` must be readable twice, until `onCommit` says that no further look is needed.
 */
export async function recognise(
  source: TableSource,
  option: string | undefined,
  { createSpill, onCommit }: { createSpill(): Spill; onCommit(): void },
): Promise<Recognised> {
  const named = option === undefined ? formatOfNameIn(source.name, INPUT_FORMATS) : formatNamed(option);
  if (named && !named.read) return { text: source };
  const candidates = named ? [named] : INPUT_FORMATS.filter(({ signature }) => signature);
  const start = await readStart(source, named ? undefined : candidates);
  const matching = candidates.filter(
    ({ signature = "" }) => agrees(start, signature) && start.length >= signature.length,
  );
  if (!named && matching.length === 0) return { text: source };

  onCommit();
  const isPacked =
    matching.length === 0 && COMPRESSIONS.some((compression) => compression.opens(start, true));
  const file = await (isPacked ? spool(unpacked(source), createSpill()) : seekableOf(source, createSpill));
  if (named) return { format: named, file };
  for (const format of matching) {
    const isIt = format.recognise?.(file).catch((error) => Promise.reject(namingFile(error, source.name)));
    if ((await isIt) ?? true) return { format, file };
  }
  return { text: source.slice ? source : streamOf(file, source.name) };
}

/** With `formats`, it waits for more bytes only while one of their signatures may be coming. */
async function readStart(
  source: TableSource,
  formats: readonly TableFormat[] | undefined,
): Promise<Uint8Array> {
  if (source.slice) return source.slice(0, START_BYTES);
  let start = new Uint8Array(0);
  for await (const chunk of toSource(source.bytes)) {
    if (!ArrayBuffer.isView(chunk)) break;
    start = Uint8Array.of(...start, ...chunk.subarray(0, START_BYTES - start.length));
    const mayCome = ({ signature = "" }: TableFormat) =>
      start.length < signature.length && agrees(start, signature);
    if (start.length === START_BYTES || (formats && !formats.some(mayCome))) break;
  }
  return start;
}

function agrees(start: Uint8Array, signature: string): boolean {
  return start.subarray(0, signature.length).every((byte, at) => byte === signature.charCodeAt(at));
}
