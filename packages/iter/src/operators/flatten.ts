import { createSource } from "../engine/create-source.js";
import { closeEarly, type Flow, OPEN, type Sink, type Source, type Transformer } from "../engine/protocol.js";
import { operator, Stage } from "../engine/stage.js";
import { type AnyIterable, toSource } from "../engine/to-source.js";
import { hasWholeItems, type WholeItems } from "../engine/whole-items.js";

/** The items that `flatten` gives for a source of type `S`. */
export type Flattened<S> =
  S extends WholeItems<infer Row> ? Row : S extends AsyncIterable<infer Inner> ? ItemOf<Inner> : never;

type ItemOf<I> = I extends AsyncIterable<infer T> ? T : I extends Iterable<infer T> ? Awaited<T> : never;

export type Flattenable = WholeItems<unknown> | AsyncIterable<AnyIterable<unknown>>;

/**
 * Passes on the items of each inner iterable in turn, and fails on an item that is not iterable.
 * Straight after a row reader it leaves the rows whole.
 */
export function flatten(): <S extends Flattenable>(source: S) => AsyncIterable<Flattened<S>>;
export function flatten(): Transformer<never, unknown> {
  return (input) => {
    const source = toSource(input);
    return hasWholeItems(input) ? createSource((sink) => source[OPEN](sink)) : flattenAll()(source);
  };
}

/** `flatten` without the exception for rows. */
export function flattenAll<T>(): Transformer<AnyIterable<T>, T> {
  return operator((source, sink) => new FlattenStage(source, sink));
}

class FlattenStage<T> extends Stage<AnyIterable<T>, T> {
  private inner: Flow | undefined = undefined;
  /** True inside `push`, where the outer flow goes on by the return value and must not be resumed. */
  private pushing = false;
  private readonly innerSink: Sink<T>;

  constructor(source: Source<AnyIterable<T>>, sink: Sink<T>) {
    super(source, sink);
    this.innerSink = {
      push: (item) => this.sink.push(item),
      end: () => this.innerEnded(),
      fail: (error) => this.abort(error),
    };
  }

  push(items: AnyIterable<T>): boolean {
    try {
      this.inner = toSource(items)[OPEN](this.innerSink);
    } catch (error) {
      return this.abort(error);
    }
    if (this.closed) {
      closeEarly(this.inner);
      return false;
    }
    this.pushing = true;
    this.inner.resume();
    this.pushing = false;
    return this.inner === undefined;
  }

  override resume(): void {
    (this.inner ?? this.upstream).resume();
  }

  override close(): Promise<void> | undefined {
    const inner = this.inner?.close();
    const outer = super.close();
    return inner && outer ? Promise.all([inner, outer]).then(() => {}) : (inner ?? outer);
  }

  private innerEnded(): void {
    const closing = this.inner?.close();
    if (closing) {
      this.after(closing, () => {
        this.inner = undefined;
        return true;
      });
      return;
    }
    this.inner = undefined;
    if (!this.pushing) this.upstream.resume();
  }
}
