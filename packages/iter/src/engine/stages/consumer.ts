import { type AnyIterable, toSource } from "../adapters/to-source.js";
import { type Flow, OPEN, type Sink } from "../protocol/protocol.js";

/** The last sink of a pipeline. Its promise settles once the source is closed. */
export abstract class Consumer<T, R> implements Sink<T> {
  private flow!: Flow;
  private resolve!: (result: R | Promise<R>) => void;
  private reject!: (error: unknown) => void;
  private settled = false;

  abstract push(item: T): boolean;

  /** Called when the source has no more items. Subclasses call `finish` with their result. */
  abstract end(): void;

  /** Reads the source. A consumer runs once. */
  run(input: AnyIterable<T>): Promise<R> {
    const source = toSource(input);
    return new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
      this.flow = source[OPEN](this);
      this.start(this.flow);
    });
  }

  fail(error: unknown): false {
    if (this.settled) return false;
    this.settled = true;
    // The first error wins over one from the clean-up.
    const reject = () => this.reject(error);
    Promise.resolve(this.flow.close()).then(reject, reject);
    return false;
  }

  cancel(reason: unknown): void {
    this.fail(reason);
  }

  /** Called when the source is open. A subclass may `finish` or `fail` before it is read. */
  protected start(flow: Flow): void {
    if (!this.settled) flow.resume();
  }

  /** Closes the source, whether it has ended or not, and gives the result. */
  protected finish(result: R): false {
    if (this.settled) return false;
    this.settled = true;
    this.resolve(this.flow.close()?.then(() => result) ?? result);
    return false;
  }

  /** Pauses the source until `pending` settles. `proceed` then answers in place of `push`. */
  protected after<V>(pending: PromiseLike<V>, proceed: (value: V) => boolean): false {
    Promise.resolve(pending).then(
      (value) => !this.settled && proceed(value) && this.flow.resume(),
      (error) => this.fail(error),
    );
    return false;
  }
}
