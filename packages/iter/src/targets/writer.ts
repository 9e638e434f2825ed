import type { Flow } from "../engine/protocol/protocol.js";
import { isThenable } from "../engine/protocol/thenable.js";
import { Consumer } from "../engine/stages/consumer.js";
import type { Target, TargetEvents } from "./target.js";

/** Writes all of `source` to the target that `open` gives, and then finishes or aborts that. */
export async function writeAll<T>(
  source: AsyncIterable<T>,
  open: (events: TargetEvents) => Target<T>,
): Promise<void> {
  const writer = new Writer(open);
  try {
    await writer.run(source);
    await writer.target?.finish();
  } catch (error) {
    // The first error wins over one from the clean-up.
    await writer.target?.abort(error, !writer.cancelled).catch(() => {});
    throw error;
  }
}

class Writer<T> extends Consumer<T, void> {
  target: Target<T> | undefined = undefined;
  cancelled = false;

  constructor(private readonly open: (events: TargetEvents) => Target<T>) {
    super();
  }

  push(item: T): boolean {
    try {
      const wanted = (this.target as Target<T>).write(item);
      return isThenable(wanted) ? this.goOnLater(wanted) : wanted || this.finish();
    } catch (error) {
      return this.fail(error);
    }
  }

  end(): void {
    this.finish();
  }

  override cancel(reason: unknown): void {
    this.cancelled = true;
    super.cancel(reason);
  }

  /** The target opens first, so that a bad one costs no item. */
  protected override start(flow: Flow): void {
    try {
      this.target = this.open(this);
    } catch (error) {
      this.fail(error);
    }
    super.start(flow);
  }

  private goOnLater(wanted: PromiseLike<boolean>): false {
    return this.after(wanted, (more) => more !== false || this.finish());
  }
}
