import { toSource } from "../engine/adapters/to-source.js";
import { badArgument } from "../engine/arguments/checks.js";
import { createOneShotSource } from "../engine/protocol/create-source.js";
import {
  CLOSED_SINK,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
} from "../engine/protocol/protocol.js";
import { Outlet } from "../engine/stages/outlet.js";
import { map } from "./map.js";

/** A tuple of `N` branches for a small literal `N`, and otherwise an array. */
export type Branches<B, N extends number, Found extends B[] = []> = number extends N
  ? B[]
  : Found["length"] extends N
    ? Found
    : Found["length"] extends 16
      ? B[]
      : Branches<B, N, [...Found, B]>;

/**
 * Shares one pass among `count` branches, each readable once. Items wait in memory for the slowest branch,
 * and the source is closed when it ends or every branch has been closed.
 */
export function tee<T, N extends number = 2>(
  count?: N,
): (source: AsyncIterable<T>) => Branches<AsyncIterable<T>, N>;
export function tee<T>(count = 2): unknown {
  if (!Number.isInteger(count) || count < 1)
    throw badArgument("tee: the count", "a whole number of 1 or more", count);
  return (source: AsyncIterable<T>) => {
    const hub = new Hub(toSource(source));
    return Array.from({ length: count }, () => hub.addBranch());
  };
}

/** Splits pairs into their first and second halves, which are branches as those of `tee`. */
export function unzip<A, B>(): (
  source: AsyncIterable<readonly [A, B]>,
) => [AsyncIterable<A>, AsyncIterable<B>];
export function unzip(): unknown {
  const checked = map((pair: readonly unknown[]) => {
    if (!Array.isArray(pair)) throw badArgument("unzip: each item", "a pair such as [a, b]", pair);
    return pair;
  });
  return (source: AsyncIterable<readonly unknown[]>) =>
    tee<unknown[]>()(checked(source)).map((pairs, side) => map((pair: unknown[]) => pair[side])(pairs));
}

class Hub<T> implements Sink<T> {
  private readonly outlets = new Set<Outlet<T>>();
  private upstream: Flow | undefined = undefined;
  private running = false;

  constructor(private readonly source: Source<T>) {}

  addBranch(): Source<T> {
    const outlet = new Outlet<T>(CLOSED_SINK);
    this.outlets.add(outlet);
    return createOneShotSource(
      "branch of tee()",
      (sink) => {
        outlet.attach(sink);
        return { resume: () => this.resume(outlet), close: () => this.leave(outlet) };
      },
      this.source,
    );
  }

  push(item: T): boolean {
    for (const outlet of this.outlets) outlet.emit(item);
    this.running = false;
    for (const outlet of this.outlets) this.running ||= outlet.ready;
    return this.running;
  }

  end(): void {
    closeEarly(this.open());
    for (const outlet of this.outlets) outlet.end();
  }

  fail(error: unknown): void {
    closeEarly(this.open());
    for (const outlet of this.outlets) outlet.fail(error);
  }

  cancel(reason: unknown): void {
    this.fail(reason);
  }

  private open(): Flow {
    this.upstream ??= this.source[OPEN](this);
    return this.upstream;
  }

  private resume(outlet: Outlet<T>): void {
    if (!outlet.resume() || this.running) return;
    this.running = true;
    this.open().resume();
  }

  private leave(outlet: Outlet<T>): Promise<void> | undefined {
    outlet.close();
    this.outlets.delete(outlet);
    return this.outlets.size === 0 ? this.open().close() : undefined;
  }
}
