import { showText } from "@procflow/csv-wasm/values";
import { FOREIGN_KINDS, wrongFormat } from "../formats/foreign.js";
import { HeldBytes } from "../held-bytes.js";
import type { SeekableFile, Unpacked } from "./compressions.js";
import { listZip, unzipEntry, type ZipEntry } from "./zip.js";

/** Folders, and what operating systems leave in them. */
const CLUTTER = /\/$|(?:^|\/)(?:__MACOSX\/|\.[^/]*$|Thumbs\.db$|desktop\.ini$)/;
/** What is published beside a table to explain it. */
const DOCUMENT =
  /(?:^|\/)(?:read_?me|licen[cs]e|copying|notice|changelog)(?:\.txt)?$|\.(?:md|pdf|html?|docx?|rtf|png|jpe?g)$/i;
const LISTED_ENTRIES = 20;

/** The one table in a zip archive. An archive that cannot seek is held in memory, as its directory comes last. */
export async function unzipTable(
  bytes: AsyncIterable<Uint8Array>,
  seekable: SeekableFile | undefined,
): Promise<Unpacked> {
  const file = seekable ?? (await hold(bytes));
  const entry = chooseTable(await listZip(file));
  return { bytes: unzipEntry(file, entry), name: entry.name };
}

function chooseTable(entries: readonly ZipEntry[]): ZipEntry {
  const kind = FOREIGN_KINDS.find(({ entry }) => entries.some(({ name }) => name === entry));
  if (kind) throw wrongFormat(kind.what, kind.advice);
  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  const tables = files.filter(({ name }) => !DOCUMENT.test(name));
  if (tables.length === 1) return tables[0] as ZipEntry;
  if (files.length === 0) throw wrongFormat("an empty zip archive", "Check that this is the file you meant.");
  const names = files.slice(0, LISTED_ENTRIES).map(({ name }) => showText(name, 200));
  const more = files.length > LISTED_ENTRIES ? ` and ${files.length - LISTED_ENTRIES} more` : "";
  throw wrongFormat(
    `a zip archive with ${tables.length === 0 ? "no table" : `${tables.length} files that may be tables`}`,
    `It holds ${names.join(", ")}${more}. Unpack the one that you want, as with unzip -p.`,
  );
}

async function hold(chunks: AsyncIterable<Uint8Array>): Promise<SeekableFile> {
  const held = new HeldBytes();
  for await (const chunk of chunks) held.add(chunk);
  return { size: held.length, slice: async (from, to) => held.bytes.slice(from, to) };
}
