import { ParseError } from "@procflow/csv-wasm";
import { ANY, opensGzip, opensTar, opensZip, opensZstd, startsWithAny } from "../compression/signature.js";
import type { Wording } from "../notice.js";

/** A well-known kind of file that is not the text of a table. */
export interface ForeignKind {
  /** How a message names such a file. */
  readonly what: string;
  readonly extensions: readonly string[];
  /** Whether it only wraps other files, so that naming a format does not make plain text right for it. */
  readonly isContainer?: boolean;
  /** Whether an input starts in this way. Undefined while more bytes could change the answer. */
  opens(start: Uint8Array, ended: boolean): boolean | undefined;
  /** Whether `readTable` unpacks it, so that only the readers of streams meet it. */
  readonly isUnpackable?: boolean;
  /** For a kind of zip archive, the entry that shows it. */
  readonly entry?: string;
  /** How to get a table out of it. */
  readonly advice: string;
}

const EXPORT = "Export it as CSV.";
const UNPACK = "Unpack it first.";
const NO_TABLE = "Check that this is the file you meant.";

const USE_TABLE = "Read it with readTable from procflow/table.";
const useTableOr = (command: string) =>
  `Read it with readTable from procflow/table, or convert it with flatdata ${command}.`;

export const GZIP_DATA: ForeignKind = {
  ...container("gzip data", ["gz"], opensGzip, "Put .transform(gunzip) before the reader, or use readTable."),
  isUnpackable: true,
};

/** After its name, ORC has the header of a compressed chunk, or the first field of an index. */
const ORC_STARTS = [
  `ORC${ANY}${ANY}\0`,
  ...[..."\x02\x04\x06\x07\x08\x0b\x0e\x0f"].map((size) => `ORC\n${size}`),
];

/** Every kind that readers refuse by its name, and that writers refuse to give plain text the name of. */
export const FOREIGN_KINDS: readonly ForeignKind[] = [
  table("a Parquet file", ["parquet", "pq"], ["PAR1\x15"], useTableOr("parquet2csv")),
  zipped("an Excel workbook (xlsx)", ["xlsx", "xlsm"], "xl/workbook.xml", useTableOr("xlsx2csv")),
  table(
    "an old Excel workbook (xls), or a workbook with a password",
    ["xls"],
    ["\xd0\xcf\x11\xe0"],
    "Save the sheet as CSV, or as xlsx without a password.",
  ),
  zipped("a binary Excel workbook (xlsb)", ["xlsb"], "xl/workbook.bin", "Save the sheet as CSV or xlsx."),
  zipped(
    "an OpenDocument file, such as ods",
    ["ods"],
    "META-INF/manifest.xml",
    "Save the sheet as CSV or xlsx.",
  ),
  table("an Arrow or Feather file", ["arrow", "arrows", "feather"], ["ARROW1\0\0", "FEA1\0\0\0\0"]),
  table("an Arrow stream", [], ["\xff\xff\xff\xff"]),
  table("an ORC file", ["orc"], ORC_STARTS),
  table("an Avro file", ["avro"], ["Obj\x01"]),
  table("an SQLite database", ["sqlite", "sqlite3"], ["SQLite format 3\0"], "Export a table as CSV."),
  table("an HDF5 file", ["h5", "hdf5"], ["\x89HDF"]),
  table("an SPSS file", ["sav"], ["$FL2@(#)", "$FL3@(#)"]),
  table("a Stata file", ["dta"], ["<stata_dta>"]),
  table("a PDF document", ["pdf"], ["%PDF-1.", "%PDF-2."], "Get the table as CSV from its source."),
  zipped("a Word document", ["docx"], "word/document.xml", NO_TABLE),
  table("a PNG image", ["png"], ["\x89PNG"], NO_TABLE),
  table("a JPEG image", ["jpg", "jpeg"], ["\xff\xd8\xff"], NO_TABLE),
  table("a GIF image", ["gif"], ["GIF87a", "GIF89a"], NO_TABLE),
  table("a WebP image", ["webp"], [`RIFF${ANY.repeat(4)}WEBPVP8`], NO_TABLE),
  table("a TIFF image", ["tif", "tiff"], ["II*\0", "MM\0*"], NO_TABLE),
  table("a program", [], ["\x7fELF"], NO_TABLE),
  table("UTF-32 text", [], ["\xff\xfe\0\0", "\0\0\xfe\xff"], "Pipe it through iconv -f utf-32 -t utf-8."),
  GZIP_DATA,
  { ...container("zstd data", ["zst"], opensZstd, "Use readTable, which unpacks it."), isUnpackable: true },
  {
    ...container("a zip archive or an Excel workbook (xlsx)", ["zip"], opensZip, USE_TABLE),
    isUnpackable: true,
  },
  container("a 7z archive", ["7z"], ["7z\xbc\xaf\x27\x1c"], UNPACK),
  container("a rar archive", ["rar"], ["Rar!\x1a\x07"], UNPACK),
  container("xz data", ["xz", "lzma"], ["\xfd7zXZ"], "Pipe it through xz -dc."),
  container("lz4 data", ["lz4"], ["\x04\x22\x4d\x18"], "Pipe it through lz4 -dc."),
  container("Brotli data", ["br"], [], "Pipe it through brotli -dc."),
  container("Snappy data", ["snappy", "sz"], ["\xff\x06\0\0sNaPpY"], UNPACK),
  container(
    "bzip2 data",
    ["bz2"],
    [..."123456789"].map((level) => `BZh${level}1AY&SY`),
    "Pipe it through bzip2 -dc.",
  ),
  container(
    "a tar archive",
    ["tar", "tgz", "tbz2", "txz"],
    opensTar,
    "Unpack it with tar -xf, and read the table inside.",
  ),
];

/** The error for an input that is something else than a table. */
export function wrongFormat(found: string, advice: Wording): ParseError {
  return new ParseError({
    code: "wrong-format",
    problem: `Expected a table but found ${found}`,
    advice,
    row: 1,
    line: 1,
  });
}

/** The ways in which a kind of file starts, as Latin-1 text, or a function that knows them. */
type Starts = readonly string[] | ForeignKind["opens"];

function table(what: string, extensions: string[], starts: Starts, advice = EXPORT): ForeignKind {
  const opens: ForeignKind["opens"] =
    typeof starts === "function" ? starts : (start, ended) => startsWithAny(start, starts, ended);
  return { what, extensions, opens, advice };
}

function container(what: string, extensions: string[], starts: Starts, advice: string): ForeignKind {
  return { ...table(what, extensions, starts, advice), isContainer: true };
}

function zipped(what: string, extensions: string[], entry: string, advice: string): ForeignKind {
  return { ...table(what, extensions, [], advice), entry };
}
