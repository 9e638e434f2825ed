import { checkCount, checkFunction } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { andThen } from "../engine/protocol/thenable.js";
import { perPass, Stage, selector } from "../engine/stages/stage.js";
import { filter } from "./filter.js";

/** Skips the first `count` items. */
export function drop<T>(count = 1): Transformer<T, T> {
  checkCount("drop: the count", count);
  return selector((source, sink) => new DropStage(source, sink, count));
}

/** Skips items until one fails `predicate`, which is not called again. */
export function dropWhile<T>(predicate: (item: T, index: number) => unknown): Transformer<T, T> {
  checkFunction("dropWhile: the callback", predicate);
  return selector(
    perPass(() => {
      let passing = false;
      const decide = (drops: unknown) => {
        passing = !drops;
        return passing;
      };
      return filter((item: T, index) => passing || andThen(predicate(item, index), decide));
    }),
  );
}

class DropStage<T> extends Stage<T, T> {
  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private left: number,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    if (this.left === 0) return this.sink.push(item);
    this.left--;
    return true;
  }
}
