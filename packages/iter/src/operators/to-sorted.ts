import { badArgument, checkFunction } from "../engine/arguments/checks.js";
import { closeEarly, type Sink, type Source, type Transformer } from "../engine/protocol/protocol.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";
import { selector } from "../engine/stages/stage.js";

type Compare<T> = (a: T, b: T) => number;

/**
 * Gathers every item, and gives them in the order of `Array.prototype.toSorted`: stable, and as text unless
 * there is a `compare`, which must return a number. If the source fails, only the error arrives.
 */
export function toSorted<T>(compare?: Compare<T>): Transformer<T, T> {
  if (compare !== undefined) checkFunction("toSorted: the comparison", compare);
  return selector((source, sink) => new SortStage(source, sink, compare && checked(compare)));
}

/** An array would take a promise or a boolean for "equal", and stay unsorted without a word. */
function checked<T>(compare: Compare<T>): Compare<T> {
  return (a, b) => {
    const order: unknown = compare(a, b);
    if (typeof order === "number") return order;
    // Nobody will await it.
    if (order instanceof Promise) order.catch(() => {});
    throw badArgument("toSorted: what the comparison returns", "a number, such as a - b", order);
  };
}

class SortStage<T> extends BufferedStage<T, T> {
  private readonly items: T[] = [];

  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly compare: Compare<T> | undefined,
  ) {
    super(source, sink);
  }

  protected accept(item: T): void {
    this.items.push(item);
  }

  override end(): void {
    closeEarly(this.upstream);
    try {
      for (const item of this.items.splice(0).sort(this.compare)) this.outlet.emit(item);
      this.outlet.end();
    } catch (error) {
      this.outlet.fail(error);
    }
  }
}
