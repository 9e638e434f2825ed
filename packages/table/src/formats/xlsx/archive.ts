import { loadZip, type ZipEntry } from "@procflow/transforms/internal";
import type { SeekableFile } from "../format.js";
import { damaged } from "./faults.js";
import { loadXmlParser, type XmlListener, type XmlParser } from "./xml.js";

type Zip = Awaited<ReturnType<typeof loadZip>>;

/** A small piece keeps the rows that are made of it few, even if each reaches the last column. */
const PIECE_BYTES = 2 ** 16;

/** Whether a zip archive is an xlsx workbook. */
export async function isWorkbook(file: SeekableFile): Promise<boolean> {
  const names = (await (await loadZip()).listZip(file)).map(({ name }) => keyOf(name));
  return names.includes("[content_types].xml") && names.some((name) => /^xl\/workbook\d*\.xml$/.test(name));
}

/** The files within a workbook. Their names are matched in any letter case. */
export class Archive {
  private constructor(
    private readonly zip: Zip,
    private readonly file: SeekableFile,
    private readonly entries: Map<string, ZipEntry>,
    readonly createParser: (listener: XmlListener) => XmlParser,
  ) {}

  static async open(file: SeekableFile): Promise<Archive> {
    const zip = await loadZip();
    const entries = await zip.listZip(file);
    return new Archive(
      zip,
      file,
      new Map(entries.map((entry) => [keyOf(entry.name), entry])),
      await loadXmlParser(),
    );
  }

  has(name: string): boolean {
    return this.entries.has(keyOf(name));
  }

  /** The text of one file, in pieces. */
  async *texts(name: string): AsyncGenerator<string> {
    const entry = this.entries.get(keyOf(name));
    if (!entry) throw damaged(name, new Error("The file is missing from the archive."));
    let decoder: TextDecoder | undefined;
    for await (const chunk of this.zip.unzipEntry(this.file, entry)) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const encoding = { 255: "utf-16le", 254: "utf-16be" }[chunk[0] as number] ?? "utf-8";
        decoder ??= new TextDecoder(encoding, { fatal: true });
        let text: string;
        try {
          text = decoder.decode(chunk.subarray(at, at + PIECE_BYTES), { stream: true });
        } catch (cause) {
          throw damaged(name, cause);
        }
        yield text;
      }
    }
  }
}

function keyOf(name: string): string {
  return name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}
