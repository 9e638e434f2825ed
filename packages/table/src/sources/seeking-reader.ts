import { ParseError } from "@procflow/csv-wasm";
import { inFile, isUnpackError } from "@procflow/transforms/internal";
import type {
  FormatOptions,
  FormatServices,
  RowReader,
  SeekableFile,
  TableFormat,
} from "../formats/format.js";
import type { Origin, Place, Rows } from "../plan/rows.js";

/** Opens a format that seeks. Its rows and its errors get the name of their file, which the format does not know. */
export async function seekingReader(
  { format, file }: { format: TableFormat; file: SeekableFile },
  options: FormatOptions,
  services: FormatServices,
  origin: Origin,
): Promise<RowReader> {
  const { onError } = options;
  const named = (error: unknown) => namingFile(error, origin.file);
  const own = {
    ...options,
    onError: onError && ((error: ParseError) => onError(named(error) as ParseError)),
  };
  const read = format.read as NonNullable<TableFormat["read"]>;
  const reader = await read(file, own, services).catch((error) => Promise.reject(named(error)));

  function* placed(part: Iterable<Rows>): Generator<Rows> {
    try {
      for (const rows of part) {
        const placeOf = (index: number): Place => ({ ...rows.placeOf(index), ...origin });
        yield { cells: rows.cells, rowCount: rows.rowCount, placeOf };
      }
    } catch (error) {
      throw named(error);
    }
  }
  return {
    shape: reader.shape,
    narrow: (columns) => reader.narrow(columns),
    async *parts() {
      try {
        for await (const part of reader.parts()) yield placed(part);
      } catch (error) {
        throw named(error);
      }
    },
    close: () => reader.close(),
  };
}

/** Adds the file's name to an error about its content. Any other error stays as it is. */
export function namingFile(error: unknown, file: string | undefined): unknown {
  if (error instanceof ParseError) return error.with({ file });
  return isUnpackError(error) ? inFile(error, file) : error;
}
