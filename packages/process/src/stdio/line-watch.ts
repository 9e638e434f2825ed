import { isThenable, Queue } from "@procflow/iter/engine";
import { clearTimeout, setTimeout } from "../timers.js";

/** How many characters are kept for a search that has not begun yet, and of a line that has not ended. */
const BACKLOG = 2 ** 20;
/** How many characters may wait for a slow test before the command has to wait too. */
const MAX_UNTESTED = 16 * 2 ** 20;
/** How long, in milliseconds, one call of a test may hold the command up. It may be waiting for that command. */
const MAX_HOLD = 1000;
/** About what a string costs in memory besides its characters. */
const OVERHEAD = 32;
/** Marks the place in the backlog where output was dropped. */
const GAP = "";

interface Search {
  test(line: string): unknown;
  resolve(line: string | undefined): void;
  reject(error: unknown): void;
  /** Stops waiting for the test's answer. */
  abandon?(): void;
}

/**
 * Searches the lines of an output. Each search goes on where the last one ended.
 *
 * If an async test falls far behind, the output is held back, so that memory stays bounded and no line is missed.
 * A test that takes long then may need an answer from the command, so output is dropped in place of holding it.
 * A search that reaches such a gap fails.
 */
export class LineWatch {
  private readonly decoder = new TextDecoder();
  /** Texts of whole lines, each line with its LF. The first has been searched up to `offset`. */
  private readonly backlog = new Queue<string>();
  private offset = 0;
  private length = 0;
  private unfinished = "";
  private readonly searches = new Set<Search>();
  private state: "keeping" | "holding" | "dropping" = "keeping";
  private holdTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  private endsWithGap = false;
  private ended = false;
  private searched = false;
  private scanning = false;

  /** `hold` stops and restarts the flow of output. */
  constructor(private readonly hold: (held: boolean) => void) {}

  push(chunk: Uint8Array): void {
    const text = this.decoder.decode(chunk, { stream: true });
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) this.add(this.unfinished + text.slice(0, end));
    const rest = end > 0 ? text.slice(end) : this.unfinished + text;
    this.unfinished = rest.length > 2 * BACKLOG ? rest.slice(-BACKLOG) : rest;
    if (this.searches.size > 0) void this.scan();
    else if (this.searched) this.trim();
    if (this.state === "keeping") this.regulate();
  }

  end(): void {
    const last = this.unfinished + this.decoder.decode();
    if (last !== "") this.add(`${last}\n`);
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
    const cancel = () => {
      this.searches.delete(search);
      search.abandon?.();
    };
    return { found, cancel };
  }

  private add(lines: string): void {
    const drops = this.state === "dropping";
    if (drops && this.endsWithGap) return;
    this.endsWithGap = drops;
    this.backlog.push(drops ? GAP : lines);
    this.length += (drops ? 0 : lines.length) + OVERHEAD;
  }

  /** Removes the oldest line. Gives undefined for a gap. */
  private take(): string | undefined {
    const lines = this.backlog.peek() as string;
    const { offset } = this;
    const end = lines.indexOf("\n", offset);
    this.advance(end + 1);
    return lines === GAP ? undefined : lines.slice(offset, lines[end - 1] === "\r" ? end - 1 : end);
  }

  /** Drops the oldest lines until `BACKLOG` is left. */
  private trim(): void {
    while (this.length > BACKLOG) {
      const lines = this.backlog.peek() as string;
      this.advance(lines.indexOf("\n", this.offset + this.length - BACKLOG - 1) + 1 || lines.length);
    }
  }

  private advance(offset: number): void {
    this.length -= offset - this.offset;
    this.offset = offset;
    if (offset < (this.backlog.peek() as string).length) return;
    this.backlog.shift();
    this.length -= OVERHEAD;
    this.offset = 0;
  }

  /** Holds the output back if a test is far behind, and gives the call in progress its time. */
  private regulate(): void {
    const behind = this.searches.size > 0 && this.length > MAX_UNTESTED;
    if (!behind && this.state === "keeping") return;
    clearTimeout(this.holdTimer);
    this.state = behind ? "holding" : "keeping";
    this.hold(behind);
    if (!behind) return;
    this.holdTimer = setTimeout(() => {
      this.state = "dropping";
      this.hold(false);
    }, MAX_HOLD);
  }

  private async scan(): Promise<void> {
    if (this.scanning) return;
    this.scanning = true;
    // Searches that are begun together start from the same line.
    await undefined;
    while (this.searches.size > 0 && this.backlog.size > 0) {
      const line = this.take();
      for (const search of [...this.searches]) {
        try {
          if (line === undefined) throw fellBehind();
          let passed = search.test(line);
          if (isThenable(passed)) {
            this.regulate();
            passed = await answerOf(search, passed);
          }
          if (!passed) continue;
          search.resolve(line);
        } catch (error) {
          search.reject(error);
        }
        this.searches.delete(search);
      }
    }
    this.scanning = false;
    this.regulate();
    if (!this.ended) return;
    for (const search of this.searches) search.resolve(undefined);
    this.searches.clear();
  }
}

/** A test that never answers must not block the searches that follow its own. */
function answerOf(search: Search, answer: PromiseLike<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    search.abandon = () => resolve(false);
    answer.then(resolve, reject);
  });
}

function fellBehind(): RangeError {
  return new RangeError(
    "The test of waitFor() was so slow that some of the command's output was dropped before it was searched. " +
      "Wait for a text or a pattern first, and do the slow check afterwards.",
  );
}
