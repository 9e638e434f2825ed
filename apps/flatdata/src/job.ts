import { INPUT_FORMATS, type Input, type Sink, type TableFormat } from "@procflow/table/internal";
import { LocalFile } from "@procflow/table/internal/node";
import { formatOfNameIn } from "@procflow/transforms/internal";
import type { Flags } from "./flags.js";
import { isTerminal, refuseRedirectToInput, STDIN } from "./io/descriptors.js";
import { openSink } from "./io/open-sink.js";
import { isReaderGone, ReadFailure } from "./report/errors.js";
import { Notices } from "./report/notices.js";
import { showProgress } from "./report/progress.js";

/** What the command line asks for. */
export interface Request<Own = unknown> {
  /** The format of every input, where the command fixes it. */
  from: string | undefined;
  flags: Flags & Own;
  /** Undefined or `-` is stdin. */
  files: readonly (string | undefined)[];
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

  /** One of the files, as a table reads it. */
  inputOf(index: number, options: Input["options"]): Input {
    return { options, open: () => this.openFile(index), onTurn: (format) => this.turnTo(index, format) };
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

/** Does the work, and keeps the output only if it succeeds. Rejects with a one-line error. */
export async function runJob<Own>(
  request: Request<Own>,
  work: (job: Job<Own>) => Promise<void>,
): Promise<void> {
  const job = new Job(request);
  const stopProgress = job.flags.quiet ? undefined : showProgress(() => (job.isTyped ? undefined : job.file));
  let sink: Sink | undefined;
  try {
    // The rows of a silent input have nowhere to go once a write has failed.
    ({ sink, isTerminal: job.isOnTerminal } = await openSink(job.flags, () => void job.closeInputs()));
    job.sink = sink;
    await work(job);
    // Windows cannot replace a file that is still open.
    await job.closeInputs();
    await sink.commit();
    job.notices.tellSkipped();
  } catch (error) {
    const cause = sink?.failure ?? error;
    await sink?.discard();
    if (isReaderGone(cause)) return;
    const { explain } = await import("./report/explain.js");
    throw await explain(cause, job);
  } finally {
    stopProgress?.();
    await job.closeInputs();
  }
}
