import type { Format } from "@procflow/transforms";
import { formatOfName } from "@procflow/transforms/table";
import type { Flags } from "./flags.js";
import { refuseRedirectToInput } from "./io/descriptors.js";
import { openSink, type Sink } from "./io/sink.js";
import { Source } from "./io/source.js";
import { type FileTable, type OpenRequest, openFile } from "./read.js";
import { isReaderGone } from "./report/errors.js";
import { Notices } from "./report/notices.js";
import { showProgress } from "./report/progress.js";

export type { FileTable };

/** What the command line asks for. */
export interface Request<Own = unknown> {
  /** The format of every input, where the command fixes it. */
  from: Format | undefined;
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
  /** The input that was opened last, which messages name. */
  source: Source | undefined = undefined;
  private readonly from: Format | undefined;
  private readonly sources = new Map<number, Source>();
  private readonly tables = new Set<FileTable>();

  constructor({ from, flags, files }: Request<Own>) {
    this.from = from ?? flags.from;
    this.flags = flags;
    this.files = (files.length > 0 ? files : [undefined]).map((file) => (file === "-" ? undefined : file));
    this.notices = new Notices(flags);
  }

  /** Gives a notice about the newest input on stderr, unless --quiet. */
  readonly tell = (notice: string): void => this.notices.tell(notice, this.source?.path);

  /** The format of a file, where the command, a flag or its name shows it. */
  formatOf(file = 0): Format | undefined {
    return this.from ?? formatOfName(this.files[file]);
  }

  /** Opens a file as a table, with the reading flags applied. A regular file can be opened again. */
  async open(request: OpenRequest = {}): Promise<FileTable> {
    const table = await openFile(this, request);
    this.tables.add(table);
    // A table holds on to its buffers, and there may be thousands.
    const close = () => table.close().finally(() => this.tables.delete(table));
    return { ...table, close };
  }

  /** The bytes of a file. */
  async openSource(file = 0): Promise<Source> {
    const known = this.sources.get(file);
    const source = known ?? new Source(this.files[file]);
    this.sources.set(file, source);
    if (this.source !== source) this.source?.forgetLatest();
    this.source = source;
    if (known) return source;
    const toStdout = this.flags.output === undefined || this.flags.output === "-";
    if (toStdout && source.size !== undefined) refuseRedirectToInput(source.path);
    if (await source.isTerminal()) {
      const format = this.formatOf(file) ?? "csv";
      this.tell(`Waiting for ${format} on stdin. End it with Ctrl-D, or press Ctrl-C and name a file.`);
    }
    return source;
  }

  /** Ends every read, also one that waits for a silent input. */
  async closeInputs(): Promise<void> {
    await Promise.all([...this.sources.values()].map((source) => source.close()));
  }

  /** Also gives the notices that were waiting for more of an input. */
  async closeTables(): Promise<void> {
    for (const table of this.tables) await table.close();
    this.tables.clear();
    await this.closeInputs();
  }
}

/** Does the work, and keeps the output only if it succeeds. Rejects with a one-line error. */
export async function runJob<Own>(
  request: Request<Own>,
  work: (job: Job<Own>) => Promise<void>,
): Promise<void> {
  const job = new Job(request);
  const { output, quiet } = job.flags;
  const stopProgress = quiet ? undefined : showProgress(() => job.source);
  let sink: Sink | undefined;
  try {
    // The rows of a silent input have nowhere to go once a write has failed.
    sink = job.sink = await openSink(output === "-" ? undefined : output, () => void job.closeInputs());
    await work(job);
    // Windows cannot replace a file that is still open.
    await job.closeTables();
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
