import type { Sink, Source } from "../engine/protocol/protocol.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";

/** Holds one output back until a timer fires, or until the input ends or fails. */
export abstract class HoldingStage<T, U> extends BufferedStage<T, U> {
  protected held: { value: U } | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly ms: number | undefined,
  ) {
    super(source, sink);
  }

  override end(): void {
    this.release();
    super.end();
  }

  override fail(error: unknown, whole?: boolean): void {
    this.release();
    super.fail(error, whole);
  }

  override close(): Promise<void> | undefined {
    clearTimeout(this.timer);
    return super.close();
  }

  protected startTimer(): void {
    clearTimeout(this.timer);
    if (this.ms !== undefined) this.timer = setTimeout(() => this.release(), this.ms);
  }

  protected release(): void {
    const { held } = this;
    clearTimeout(this.timer);
    this.held = undefined;
    if (held) this.outlet.emit(held.value);
  }
}
