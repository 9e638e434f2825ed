import { checkDelay } from "../engine/arguments/checks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { selector } from "../engine/stages/stage.js";
import { HoldingStage } from "./holding-stage.js";

/** Passes an item on once `ms` have gone by without a newer one. The last item goes on at the end. */
export function debounce<T>(ms: number): Transformer<T, T> {
  checkDelay("debounce: the delay", ms);
  return selector((source, sink) => new DebounceStage(source, sink, ms));
}

class DebounceStage<T> extends HoldingStage<T, T> {
  protected accept(item: T): void {
    this.held = { value: item };
    this.startTimer();
  }
}
