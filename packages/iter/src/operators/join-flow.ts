import {
  closeAll,
  closeEarly,
  depthBelow,
  type Flow,
  OPEN,
  type Sink,
  type Source,
} from "../engine/protocol/protocol.js";
import { Outlet } from "../engine/stages/outlet.js";

/** A step with several inputs that run side by side. An error of one closes them all. */
export abstract class JoinFlow<T, U> implements Flow {
  protected readonly outlet: Outlet<U>;
  protected readonly inputs: Flow[];
  /** True while `pump` runs, whose loop then goes on by itself. */
  protected pumping = false;

  constructor(sources: Source<T>[], sink: Sink<U>) {
    this.outlet = new Outlet(sink);
    this.inputs = sources.map((source, side) =>
      source[OPEN]({
        chainDepth: depthBelow(sink),
        push: (item) => this.accept(item, side),
        end: () => this.inputEnded(side),
        fail: (error, whole) => this.closeInputs().fail(error, whole && this.cutsNothing()),
        cancel: (reason) => this.closeInputs().cancel(reason),
      }),
    );
  }

  /** Answers in place of `push` for the input at `side`. */
  protected abstract accept(item: T, side: number): boolean;

  protected abstract inputEnded(side: number): void;

  /** Whether the output is whole if one input ends here. */
  protected abstract cutsNothing(): boolean;

  /** Resumes the inputs that are paused and wanted. */
  protected abstract resumeInputs(): void;

  resume(): void {
    this.outlet.resume();
    this.pump();
  }

  close(): Promise<void> | undefined {
    this.outlet.close();
    return closeAll(this.inputs);
  }

  protected pump(): void {
    if (this.pumping) return;
    this.pumping = true;
    this.resumeInputs();
    this.pumping = false;
  }

  /** Gives the outlet, for the caller to end. */
  protected closeInputs(): Outlet<U> {
    for (const input of this.inputs) closeEarly(input);
    return this.outlet;
  }
}
