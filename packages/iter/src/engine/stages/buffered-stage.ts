import { closeEarly, depthBelow, type Flow, OPEN, type Sink, type Source } from "../protocol/protocol.js";
import type { Pace } from "../protocol/turns.js";
import { Outlet } from "./outlet.js";

/** A step that also speaks on its own, from a timer or a promise, while its input is running or paused. */
export abstract class BufferedStage<T, U> implements Sink<T>, Flow {
  readonly chainDepth: number;
  protected readonly upstream: Flow;
  protected readonly outlet: Outlet<U>;
  private inputPaused = true;

  constructor(source: Source<T>, sink: Sink<U>, pace?: Pace) {
    this.chainDepth = depthBelow(sink);
    this.outlet = new Outlet(sink, () => this.resume(), pace);
    this.upstream = source[OPEN](this);
  }

  /** Takes one input item. Must not throw. */
  protected abstract accept(item: T): void;

  push(item: T): boolean {
    this.accept(item);
    this.inputPaused = !this.wantsInput();
    return !this.inputPaused;
  }

  end(): void {
    this.outlet.end();
  }

  fail(error: unknown, whole?: boolean): void {
    this.outlet.fail(error, whole);
  }

  cancel(reason: unknown): void {
    closeEarly(this.upstream);
    // A sink that is waiting can still take what this stage holds.
    if (this.outlet.ready) this.fail(reason);
    else this.outlet.cancel(reason);
  }

  resume(): void {
    this.outlet.resume();
    this.pull();
  }

  close(): Promise<void> | undefined {
    this.outlet.close();
    return this.upstream.close();
  }

  protected wantsInput(): boolean {
    return this.outlet.ready;
  }

  /** Resumes the input if it is paused and wanted. */
  protected pull(): void {
    if (!this.inputPaused || this.outlet.ended || !this.wantsInput()) return;
    this.inputPaused = false;
    this.upstream.resume();
  }

  /** Ends the output, after what is queued, with an error that arose in this stage. */
  protected abort(error: unknown): void {
    closeEarly(this.upstream);
    this.outlet.fail(error);
  }
}
