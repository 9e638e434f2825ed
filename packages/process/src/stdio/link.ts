import type { Readable, Writable } from "node:stream";
import type { Execution } from "../execution.js";
import type { Failure } from "../outcome.js";
import { Feed, type Input } from "./feed.js";

/** Joins two commands: by descriptor where it can, so that the bytes never enter JavaScript. */
export class Link implements Input {
  private readonly reserved: boolean;
  private fallback: Feed | undefined = undefined;

  constructor(private readonly upstream: Execution) {
    // Bytes that `waitFor` is to see must pass through here.
    this.reserved = !upstream.printed.isWatched && upstream.stdout.reserve();
  }

  prepare(): Readable | "pipe" {
    this.upstream.start();
    const pipe = this.reserved ? this.upstream.stdout.lend() : undefined;
    if (pipe) return pipe;
    this.fallback = new Feed(this.upstream.stdout.source);
    return "pipe";
  }

  connect(stdin: Writable): void {
    this.fallback?.connect(stdin);
  }

  async finish(): Promise<Failure | undefined> {
    if (this.fallback) return this.fallback.finish();
    try {
      await this.upstream.ending.release();
      await this.upstream.verdict();
      return undefined;
    } catch (error) {
      return { error };
    }
  }

  abandon(): void {
    if (this.fallback) return;
    this.upstream.stdout.discard();
    this.upstream.ending.dismiss();
  }
}
