/** A well-known kind of file that is none of this package's formats and compressions. */
export interface ForeignKind {
  /** How a message names such a file. */
  readonly what: string;
  readonly extensions: readonly string[];
  /** Whether it only wraps other files, so that naming a format does not make plain text right for it. */
  readonly isContainer?: boolean;
  /** The ways in which such a file starts, as Latin-1 text. */
  readonly signatures: readonly string[];
  /** How to get a table out of it. */
  readonly advice: string;
}

const EXPORT = "Export it as CSV.";
const UNPACK = "Unpack it first.";
const NO_TABLE = "Check that this is the file you meant.";

/** A tar archive starts with the name of its first entry, and has its signature further on. */
export const TAR: ForeignKind = {
  what: "a tar archive",
  extensions: ["tar", "tgz", "tbz2", "txz"],
  isContainer: true,
  signatures: [],
  advice: "Unpack it with tar -xf, and read the table inside.",
};

/** Every signature ends before the first line end would, so waiting for one delays no row. */
export const FOREIGN_KINDS: readonly ForeignKind[] = [
  table("a Parquet file", ["parquet", "pq"], ["PAR1\x15"], "Read it with readTable from procflow/table."),
  table("an Excel workbook (xlsx)", ["xlsx", "xlsm"], [], "Read it with readTable from procflow/table."),
  table(
    "an old Excel workbook (xls), or a workbook with a password",
    ["xls"],
    ["\xd0\xcf\x11\xe0"],
    "Save the sheet as CSV, or as xlsx without a password.",
  ),
  table("a binary Excel workbook (xlsb)", ["xlsb"], [], "Save the sheet as CSV or xlsx."),
  table("an OpenDocument spreadsheet (ods)", ["ods"], [], "Save the sheet as CSV or xlsx."),
  table("an Arrow or Feather file", ["arrow", "arrows", "feather"], ["ARROW1\0\0", "FEA1\0\0\0\0"]),
  table("an Arrow stream", [], ["\xff\xff\xff\xff"]),
  table(
    "an ORC file",
    ["orc"],
    [..."\0\x01\x02\x03\x04\x05\x06\x07\x08\x11"].map((next) => `ORC${next}`),
  ),
  table("an Avro file", ["avro"], ["Obj\x01"]),
  table("an SQLite database", ["sqlite", "sqlite3"], ["SQLite format 3\0"], "Export a table as CSV."),
  table("an HDF5 file", ["h5", "hdf5"], ["\x89HDF"]),
  table("an SPSS file", ["sav"], ["$FL2@(#)", "$FL3@(#)"]),
  table("a Stata file", ["dta"], ["<stata_dta>"]),
  table("a PDF document", ["pdf"], ["%PDF-1.", "%PDF-2."], "Get the table as CSV from its source."),
  table("a Word document", ["docx"], [], NO_TABLE),
  table("a PNG image", ["png"], ["\x89PNG"], NO_TABLE),
  table("a JPEG image", ["jpg", "jpeg"], ["\xff\xd8\xff"], NO_TABLE),
  table("a GIF image", ["gif"], ["GIF87a", "GIF89a"], NO_TABLE),
  table("a TIFF image", ["tif", "tiff"], ["II*\0", "MM\0*"], NO_TABLE),
  table("a program", [], ["\x7fELF"], NO_TABLE),
  table("UTF-32 text", [], ["\xff\xfe\0\0", "\0\0\xfe\xff"], "Pipe it through iconv -f utf-32 -t utf-8."),
  TAR,
  container("a zip archive", ["zip"], [], UNPACK),
  container("zstd data", ["zst"], [], "Pipe it through zstd -dc."),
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
];

function table(what: string, extensions: string[], signatures: string[], advice = EXPORT): ForeignKind {
  return { what, extensions, signatures, advice };
}

function container(what: string, extensions: string[], signatures: string[], advice: string): ForeignKind {
  return { what, extensions, signatures, advice, isContainer: true };
}
