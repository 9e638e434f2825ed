import { type AnyIterable, toSource } from "../engine/adapters/to-source.js";
import type { Sink, Transformer } from "../engine/protocol/protocol.js";
import { operator } from "../engine/stages/stage.js";
import { JoinFlow } from "./join-flow.js";

/** Pairs each item with the next of `other`. When either ends or fails, both are closed. */
export function zip<T, U>(other: AnyIterable<U>): Transformer<T, [T, U]> {
  const right = toSource(other);
  return operator((left, sink) => new ZipFlow([left, right], sink as Sink<unknown[]>));
}

class ZipFlow extends JoinFlow<unknown, unknown[]> {
  private pair: unknown[] = [];
  private missing = 0;

  protected resumeInputs(): void {
    while (this.outlet.ready && this.missing === 0) {
      this.pair = [undefined, undefined];
      this.missing = this.inputs.length;
      for (const input of this.inputs) if (!this.outlet.ended) input.resume();
    }
  }

  protected accept(item: unknown, side: number): false {
    this.pair[side] = item;
    // An input may not be resumed from inside its own push.
    if (--this.missing === 0 && this.outlet.emit(this.pair) && !this.pumping) this.pumpLater();
    return false;
  }

  protected inputEnded(): void {
    this.closeInputs().end();
  }

  protected cutsNothing(): boolean {
    return true;
  }

  private pumpLater(): void {
    void Promise.resolve().then(() => this.pump());
  }
}
