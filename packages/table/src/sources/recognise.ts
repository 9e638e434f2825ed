import type { Spill } from "@procflow/csv-wasm/cells";
import { toSource } from "@procflow/iter/engine";
import { COMPRESSIONS, formatOfNameIn, unpacked } from "@procflow/transforms/internal";
import { readStart as readUnpacked, type TableSource } from "@procflow/transforms/table";
import type { SeekableFile, TableFormat } from "../formats/format.js";
import { formatNamed, INPUT_FORMATS } from "../formats/list.js";
import { seekableOf, spool, streamOf } from "./seekable.js";
import { namingFile } from "./seeking-reader.js";

const START_BYTES = 16;
const SIGNED = INPUT_FORMATS.filter(({ signature }) => signature);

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
  const start = await readStart(source, named ? undefined : SIGNED);
  const matching = formatsOpening(start, named ? [named] : SIGNED);
  const isPacked = COMPRESSIONS.some((compression) => compression.opens(start, true));
  // A compressed stream is not looked into, as its text must flow on without a copy.
  if (!named && matching.length === 0 && !(isPacked && source.slice)) return { text: source };

  onCommit();
  if (named && isPacked && matching.length === 0) {
    return { format: named, file: await spool(unpacked(source), createSpill()) };
  }
  const file = await seekableOf(source, createSpill);
  if (named) return { format: named, file };
  const stored = streamOf(file, source.name);
  const found = await firstOf(matching, file, source.name);
  if (found) return found;
  const asText = { text: source.slice ? source : stored };
  if (!isPacked) return asText;

  // The reader of text meets any fault again, and words it.
  const inner = formatsOpening(
    await readUnpacked(stored, START_BYTES).catch(() => new Uint8Array(0)),
    SIGNED,
  );
  const content = inner.length > 0 ? await spool(unpacked(stored), createSpill()) : undefined;
  return (content && (await firstOf(inner, content, source.name))) ?? asText;
}

function formatsOpening(start: Uint8Array, formats: readonly TableFormat[]): TableFormat[] {
  return formats.filter(({ signature = "" }) => agrees(start, signature) && start.length >= signature.length);
}

/** The first of the formats that knows the file as its own. */
async function firstOf(
  formats: readonly TableFormat[],
  file: SeekableFile,
  name: string | undefined,
): Promise<Recognised | undefined> {
  try {
    for (const format of formats) if ((await format.recognise?.(file)) ?? true) return { format, file };
    return undefined;
  } catch (error) {
    throw namingFile(error, name);
  }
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
