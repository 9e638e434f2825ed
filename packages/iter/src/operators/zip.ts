import { Outlet } from "../engine/outlet.js";
import {
  closeAll,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol.js";
import { operator } from "../engine/stage.js";
import { type AnyIterable, toSource } from "../engine/to-source.js";

/** Pairs each item with the next of `other`. When either ends or fails, both are closed. */
export function zip<T, U>(other: AnyIterable<U>): Transformer<T, [T, U]> {
  const right = toSource(other);
  return operator((left, sink) => new ZipFlow([left, right], sink as Sink<unknown[]>));
}

class ZipFlow implements Flow {
  private readonly outlet: Outlet<unknown[]>;
  private readonly inputs: Flow[];
  private pair: unknown[] = [];
  private missing = 0;
  private pumping = false;

  constructor(sources: Source<unknown>[], sink: Sink<unknown[]>) {
    this.outlet = new Outlet(sink);
    this.inputs = sources.map((source, side) =>
      source[OPEN]({
        push: (item) => this.accept(item, side),
        end: () => this.closeInputs().end(),
        fail: (error) => this.closeInputs().fail(error),
        cancel: (reason) => this.closeInputs().fail(reason),
      }),
    );
  }

  resume(): void {
    this.outlet.resume();
    this.pump();
  }

  close(): Promise<void> | undefined {
    this.outlet.close();
    return closeAll(this.inputs);
  }

  private pump(): void {
    this.pumping = true;
    while (this.outlet.ready && this.missing === 0) {
      this.pair = [undefined, undefined];
      this.missing = this.inputs.length;
      for (const input of this.inputs) if (!this.outlet.ended) input.resume();
    }
    this.pumping = false;
  }

  private accept(item: unknown, side: number): false {
    this.pair[side] = item;
    // An input may not be resumed from inside its own push.
    if (--this.missing === 0 && this.outlet.emit(this.pair) && !this.pumping) this.pumpLater();
    return false;
  }

  private pumpLater(): void {
    void Promise.resolve().then(() => this.pump());
  }

  private closeInputs(): Outlet<unknown[]> {
    for (const input of this.inputs) closeEarly(input);
    return this.outlet;
  }
}
