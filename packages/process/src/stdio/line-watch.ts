import { isThenable, Queue } from "@procflow/iter/engine";

/** How many characters are kept for a search that has not begun yet, and of a line that has not ended. */
const BACKLOG = 2 ** 20;

interface Search {
  test(line: string): unknown;
  resolve(line: string | undefined): void;
  reject(error: unknown): void;
}

/** Searches the lines of an output without ever holding it back. Each search goes on where the last one ended. */
export class LineWatch {
  private readonly decoder = new TextDecoder();
  private readonly lines = new Queue<string>();
  private readonly searches = new Set<Search>();
  private length = 0;
  private unfinished = "";
  private ended = false;
  private searched = false;
  private scanning = false;

  push(chunk: Uint8Array): void {
    const pieces = this.decoder.decode(chunk, { stream: true }).split("\n");
    pieces[0] = this.unfinished + pieces[0];
    const rest = pieces.pop() as string;
    this.unfinished = rest.length > 2 * BACKLOG ? rest.slice(-BACKLOG) : rest;
    for (const line of pieces) this.add(line);
    if (this.searches.size > 0) void this.scan();
    else if (this.searched) while (this.length > BACKLOG) this.take();
  }

  end(): void {
    const last = this.unfinished + this.decoder.decode();
    if (last !== "") this.add(last);
    this.ended = true;
    void this.scan();
  }

  /** `found` gives the next line that passes `test`, or undefined if the output ends first. */
  search(test: Search["test"]): { found: Promise<string | undefined>; cancel(): void } {
    let search: Search;
    const found = new Promise<string | undefined>((resolve, reject) => {
      search = { test, resolve, reject };
      this.searches.add(search);
    });
    this.searched = true;
    void this.scan();
    return { found, cancel: () => void this.searches.delete(search) };
  }

  private add(line: string): void {
    this.lines.push(line);
    this.length += line.length + 1;
  }

  private take(): string {
    const line = this.lines.shift();
    this.length -= line.length + 1;
    return line.endsWith("\r") ? line.slice(0, -1) : line;
  }

  private async scan(): Promise<void> {
    if (this.scanning) return;
    this.scanning = true;
    // Searches that are begun together start from the same line.
    await undefined;
    while (this.searches.size > 0 && this.lines.size > 0) {
      const line = this.take();
      for (const search of [...this.searches]) {
        try {
          const result = search.test(line);
          if (!(isThenable(result) ? await result : result)) continue;
          search.resolve(line);
        } catch (error) {
          search.reject(error);
        }
        this.searches.delete(search);
      }
    }
    this.scanning = false;
    if (!this.ended) return;
    for (const search of this.searches) search.resolve(undefined);
    this.searches.clear();
  }
}
