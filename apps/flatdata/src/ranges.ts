// Byte ranges of whole rows, by which several processes or machines share one file.
import { Parser, type ParserOptions, type TabularFormat } from "@procflow/csv-wasm";
import { type Input, type InputOptions, viewOf } from "@procflow/table/internal";
import type { LocalFile } from "@procflow/table/internal/node";
import { type OpenOptions, openTable } from "@procflow/transforms/table";
import { UsageError } from "./report/errors.js";

const PIECE_BYTES = 1 << 20;
const LINE_ENDS = [0x0a, 0x0d, 0x1e];

/** A file whose rows can be read from any row's first byte. */
export interface Divisible {
  file: LocalFile;
  size: number;
  slice(from: number, to: number): Promise<Uint8Array>;
  format: TabularFormat;
  parserOptions: ParserOptions;
  /** The bytes up to the end of the header, or 0 if there is none. */
  headerBytes: number;
  /** The separator that the start of the file shows. */
  separator: string;
}

/** Finds the dialect and the header of a file. Throws a `UsageError` if it cannot be divided. */
export async function openDivisible(file: LocalFile, options: InputOptions): Promise<Divisible> {
  const { slice } = file;
  const isText = !options.format || /^(csv|tsv|record|lazyrow)$/.test(options.format);
  const table = slice && isText ? await openTable(viewOf(file), options as OpenOptions) : undefined;
  await table?.close();
  if (!slice || !table?.isPlain || !table.parserOptions) {
    throw new UsageError(
      "Ranges need a named, uncompressed file of CSV, TSV, record or lazyrow in UTF-8, and no --skip-footer. Convert it first, as with csv2csv.",
    );
  }
  const { parserOptions, headerRows } = table;
  const [format, size] = [table.format as TabularFormat, file.size() ?? 0];
  const parser = new Parser(format, { ...parserOptions, headRows: headerRows, onError() {} });
  let rows = 0;
  reading: for (let at = 0; at < size; at += PIECE_BYTES) {
    for (const batch of parser.push(await slice(at, at + PIECE_BYTES))) {
      rows += batch.rowCount;
      if (rows >= headerRows) break reading;
    }
  }
  parser.close();
  const { bytes, separator } = parser.position;
  const headerBytes = headerRows === 0 ? 0 : rows < headerRows ? size : bytes;
  return { file, size, slice, format, parserOptions, headerBytes, separator };
}

/** Divides the rows into at most `parts` ranges of about equal size, in one pass. Each ends where the next starts. */
export async function* findRanges(
  divisible: Divisible,
  parts: number,
): AsyncGenerator<[from: number, to: number]> {
  const { file, size, format, parserOptions, headerBytes } = divisible;
  // A bad row belongs to its range, and the process that reads that range reports it.
  const parser = new Parser(format, { ...parserOptions, countOnly: true, onError() {} });
  const endOf = (part: number) => headerBytes + Math.ceil(((size - headerBytes) * part) / parts);
  let [from, part, at] = [headerBytes, 1, 0];
  for await (let chunk of file) {
    while (chunk.length > 0 && part < parts) {
      const length =
        endOf(part) > at
          ? endOf(part) - at
          : chunk.indexOf(format === "record" ? 0x1e : 0x0a) + 1 || chunk.length;
      const piece = chunk.subarray(0, length);
      Array.from(parser.push(piece));
      [chunk, at] = [chunk.subarray(piece.length), at + piece.length];
      const { bytes } = parser.position;
      // A row that ends in CR may yet have an LF.
      if (bytes < endOf(part) || bytes >= size || (bytes === at && piece.at(-1) === 0x0d)) continue;
      yield [from, bytes];
      from = bytes;
      while (part < parts && endOf(part) <= from) part++;
    }
    if (part === parts) break;
  }
  parser.close();
  yield [from, size];
}

/** The header and one range of a file, as an input for any options. It is read in the dialect of the whole file. */
export async function openRange(
  divisible: Divisible,
  [from, to]: [number, number],
): Promise<(options: InputOptions) => Input> {
  const { file, size, slice, format, parserOptions, headerBytes, separator } = divisible;
  for (const end of [from, to]) {
    const endsRow =
      format === "lazyrow" || LINE_ENDS.includes((await slice(Math.max(end - 1, 0), end))[0] as number);
    if (end !== headerBytes && end !== size && (end < headerBytes || end > size || !endsRow))
      throw new UsageError(
        `No row of ${file.name} starts at byte ${end}. Take the ranges from flatdata ranges, with the same file and flags.`,
      );
  }
  async function* pieces(): AsyncGenerator<Uint8Array> {
    yield await slice(0, headerBytes);
    for (let at = from; at < to; at += PIECE_BYTES) yield await slice(at, Math.min(at + PIECE_BYTES, to));
  }
  const skipLines = headerBytes > 0 || from === 0 ? (parserOptions.skipLines ?? 0) : 0;
  const dialect = format === "csv" ? { separator, quote: parserOptions.quote ?? '"' } : {};
  const { name, onChunk } = file;
  return (options) => ({
    options: { ...options, ...dialect, format, skipLines },
    open: () => ({
      name,
      onChunk,
      bytes: { [Symbol.asyncIterator]: pieces },
      repeatable: true,
      bytesRead: 0,
      close: async () => {},
    }),
  });
}
