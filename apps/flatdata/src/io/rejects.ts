import { resolve } from "node:path";
import { openOutput } from "@procflow/iter/files";
import { platform } from "@procflow/table/internal/node";
import { type ParseError, Writer } from "@procflow/transforms";
import { UsageError } from "../report/errors.js";
import { aboutFile } from "../report/notices.js";

const COPY_BYTES = 1 << 20;

/** The rows that --rejects saves, as CSV: the line, the problem, and then the row's own fields. */
export class Rejects {
  /** The names of the input's columns, once they are known. */
  names: readonly string[] = [];
  private readonly rows = new Writer("csv", { crlf: false, resume: { rows: 1 } });
  /** Rows come while the parser runs, which cannot wait for a write. */
  private readonly spill = platform.createSpill();
  private length = 0;

  constructor(
    private readonly path: string,
    private readonly namesFiles: boolean,
  ) {}

  add({ line, problem, file, values = [] }: ParseError): void {
    this.rows.writeRow([line, aboutFile(problem, this.namesFiles ? file : undefined), ...values]);
    if (this.rows.wantsFlush) this.flush();
  }

  /** Replaces the file, also if no row was rejected, so that it never holds those of an earlier run. */
  async save(): Promise<void> {
    this.flush();
    const header = new Writer("csv", { crlf: false });
    header.writeRow(["line", "problem", ...this.names]);
    const output = openOutput(this.path === "-" ? 2 : this.path);
    try {
      for (const bytes of header.end()) await output.write(bytes);
      for (let at = 0; at < this.length; at += COPY_BYTES) {
        const bytes = new Uint8Array(Math.min(COPY_BYTES, this.length - at));
        this.spill.read(bytes, at);
        await output.write(bytes);
      }
      await output.commit();
    } catch (error) {
      await output.discard();
      throw error;
    }
  }

  private flush(): void {
    for (const bytes of this.rows.flush()) {
      this.spill.append(bytes);
      this.length += bytes.length;
    }
  }
}

/** Throws a `UsageError` if the rejected rows would replace the input or the output. */
export function refuseOverwriting(path: string, others: readonly (string | undefined)[]): void {
  if (others.some((other) => other !== undefined && resolve(other) === resolve(path)))
    throw new UsageError(`--rejects would replace ${path}. Give it a file of its own.`);
}
