import { checkCount, checkDelay, checkOptions } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { operator } from "../engine/stages/stage.js";
import { HoldingStage } from "./holding-stage.js";

/** Options of `batch`. */
export interface BatchOptions {
  /** Milliseconds from a batch's first item until it goes on, full or not. */
  maxWait?: number;
}

/** Groups items into arrays of up to `size`. A partial batch goes on before the end or an error. */
export function batch<T>(size: number, options: BatchOptions = {}): Transformer<T, T[]> {
  checkCount("batch: the size", size, 1);
  checkOptions("batch", options, ["maxWait"]);
  const { maxWait } = options;
  if (maxWait !== undefined) checkDelay("batch: maxWait", maxWait);
  return operator((source, sink) => new BatchStage(source, sink, size, maxWait));
}

class BatchStage<T> extends HoldingStage<T, T[]> {
  constructor(
    source: Source<T>,
    sink: Sink<T[]>,
    private readonly size: number,
    maxWait: number | undefined,
  ) {
    super(source, sink, maxWait);
  }

  protected accept(item: T): void {
    this.held ??= { value: [] };
    const count = this.held.value.push(item);
    if (count === this.size) this.release();
    else if (count === 1) this.startTimer();
  }
}
