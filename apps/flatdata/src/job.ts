import { INPUT_FORMATS, type Input, type Sink, type TableFormat } from "@procflow/table/internal";
import { LocalFile } from "@procflow/table/internal/node";
import type { ParseError } from "@procflow/transforms";
import { formatOfNameIn } from "@procflow/transforms/internal";
import type { Flags } from "./flags.js";
import { isTerminal, refuseRedirectToInput, STDIN } from "./io/descriptors.js";
import type { Rejects } from "./io/rejects.js";
import { ReadFailure } from "./report/errors.js";
import { Notices } from "./report/notices.js";

/** What the command line asks for. */
export interface Request<Own = unknown> {
  /** The format of every input, where the command fixes it. */
  from: string | undefined;
  flags: Flags & Own;
  /** Undefined or `-` is stdin. */
  files: readonly (string | undefined)[];
  /** The command runs the user's own code, during which no signal handler can run. */
  mayStall: boolean;
}

/** One run of a command: what it reads, where it writes, and how it speaks. */
export class Job<Own = unknown> {
  readonly flags: Flags & Own;
  /** Undefined is stdin. */
  readonly files: readonly (string | undefined)[];
  readonly notices: Notices;
  sink!: Sink;
  /** Whether the output goes to a terminal. */
  isOnTerminal = false;
  /** The input that is being read, which messages name, and its format once that is known. */
  file: LocalFile | undefined = undefined;
  format: TableFormat | undefined = undefined;
  /** Whether the user is typing that input. */
  isTyped = false;
  rejects: Rejects | undefined = undefined;
  /** With --range: the part of the first file to read. */
  range: ((options: Input["options"]) => Input) | undefined = undefined;
  private readonly from: string | undefined;
  private readonly opened = new Map<number, LocalFile>();

  constructor({ from, flags, files }: Request<Own>) {
    this.from = from ?? flags.from;
    this.flags = flags;
    this.files = (files.length > 0 ? files : [undefined]).map((file) => (file === "-" ? undefined : file));
    this.notices = new Notices(flags);
  }

  /** Gives a notice about the current input on stderr, unless --quiet is set. */
  readonly tell = (notice: string): void => this.notices.tell(notice, this.file?.name);

  /** The format of a file, where the command, a flag or its name shows it. */
  formatOf(index = 0): string | undefined {
    return this.from ?? formatOfNameIn(this.files[index], INPUT_FORMATS)?.name;
  }

  get skipsBadRows(): boolean {
    return this.flags.skipBadRows === true || this.rejects !== undefined;
  }

  /** Hears of a row that is left out. */
  skip(error: ParseError, format: string | undefined): void {
    this.notices.skip(error, format);
    this.rejects?.add(error);
  }

  /** One of the files, as a table reads it. With --range, that is a part of the first. */
  inputOf(index: number, options: Input["options"], isWhole = false): Input {
    const onTurn: Input["onTurn"] = (format, { columns }) => {
      this.turnTo(index, format);
      if (this.rejects && index === 0) this.rejects.names = columns.map(({ label }) => label);
    };
    const whole = { options, open: () => this.openFile(index) };
    return { ...(index === 0 && this.range && !isWhole ? this.range(options) : whole), onTurn };
  }

  /** The bytes of a file. A regular file can be read again. */
  async openFile(index = 0): Promise<LocalFile> {
    const path = this.files[index];
    if (this.opened.has(index)) return this.turnTo(index);
    try {
      this.opened.set(index, new LocalFile(path, path));
    } catch (error) {
      throw new ReadFailure(path, error);
    }
    const file = this.turnTo(index);
    if ((this.flags.output ?? "-") === "-" && file.repeatable) refuseRedirectToInput(path);
    this.isTyped = path === undefined && (await isTerminal(STDIN));
    const format = this.formatOf(index) ?? "csv";
    if (this.isTyped)
      this.tell(`Waiting for ${format} on stdin. End it with Ctrl-D, or press Ctrl-C and name a file.`);
    return file;
  }

  /** Writes lines of text, and waits until they are out. */
  async print(lines: readonly string[]): Promise<void> {
    await this.sink.send(lines.map((line) => Buffer.from(`${line}\n`)));
    await this.sink.settle();
  }

  /** The input whose reading failed with this error, if any. */
  fileThatFailed(error: unknown): LocalFile | undefined {
    return [...this.opened.values()].find(({ failure }) => failure === error);
  }

  /** Ends every read, also one that waits for a silent input. */
  async closeInputs(): Promise<void> {
    await Promise.all([...this.opened.values()].map((file) => file.close()));
  }

  private turnTo(index: number, format?: TableFormat): LocalFile {
    const file = this.opened.get(index) as LocalFile;
    // There may be thousands of files, and each chunk holds on to a large buffer.
    if (this.file && this.file !== file) this.file.latest = new Uint8Array(0);
    this.format = format ?? (this.file === file ? this.format : undefined);
    this.file = file;
    return file;
  }
}
