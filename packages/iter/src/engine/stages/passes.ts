import { isIterator } from "../protocol/iterator.js";
import { RELEASE, type Releasable } from "../protocol/marks.js";
import {
  CLOSED_SINK,
  closeAll,
  DisposedError,
  type Flow,
  OPEN,
  type Sink,
  type Source,
} from "../protocol/protocol.js";

/** Keeps track of the open passes over a source, for `await using`. Items do not go through it. */
export class Passes<T> {
  private open: Pass[] | undefined = undefined;

  constructor(readonly source: Source<T>) {}

  start(sink: Sink<T>): Flow {
    const pass = new Pass(this, this.source[OPEN](sink), sink);
    if (this.open) this.open.push(pass);
    else this.open = [pass];
    return pass;
  }

  forget(pass: Pass): void {
    const open = this.open as Pass[];
    const last = open.pop() as Pass;
    if (last !== pass) open[open.indexOf(pass)] = last;
  }

  /** Cancels the open passes. A source that was never read may hold resources too, and is released. */
  dispose(): Promise<void> | undefined {
    if (!this.open) this.start(CLOSED_SINK);
    const passes = [...(this.open as Pass[])];
    for (const pass of passes) pass.cancel();
    return closeAll([...passes, { close: () => (this.source as Releasable)[RELEASE]?.() }]);
  }
}

class Pass implements Flow {
  private cancelled = false;
  private state: "open" | "closing" | "closed" = "open";
  private closing: Promise<void> | undefined = undefined;

  constructor(
    private readonly owner: Pick<Passes<unknown>, "forget">,
    private readonly flow: Flow,
    private readonly sink: Sink<never>,
  ) {}

  resume(): void {
    if (this.cancelled) this.sink.fail(new DisposedError());
    else this.flow.resume();
  }

  close(): Promise<void> | undefined {
    // Each step of a long chain may close the ones before it, which must not take quadratic time.
    if (this.state === "closed") return this.closing;
    if (this.state === "open") this.owner.forget(this);
    this.state = "closing";
    this.closing = this.flow.close();
    this.state = "closed";
    return this.closing;
  }

  cancel(): void {
    this.cancelled = true;
    // The disposal itself reports a failed clean-up.
    if (isIterator(this.sink)) this.sink.return().catch(() => {});
    else this.sink.cancel?.(new DisposedError());
  }
}
