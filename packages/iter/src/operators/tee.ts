import { toSource } from "../engine/adapters/to-source.js";
import { badArgument, checkCount, checkOptions } from "../engine/arguments/checks.js";
import { inReaderContext } from "../engine/protocol/context.js";
import { createOneShotSource } from "../engine/protocol/create-source.js";
import {
  CLOSED_SINK,
  closeEarly,
  depthBelow,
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

/** Options of `tee`. */
export interface TeeOptions {
  /** The most items that wait for a branch. Past that the others wait, so all must be read side by side. */
  maxLag?: number;
}

/**
 * Shares one pass among `count` branches, each readable once. Items wait in memory for the slowest branch,
 * and the source is closed when it ends or every branch has been closed.
 */
export function tee<T, N extends number = 2>(
  count?: N,
  options?: TeeOptions,
): (source: AsyncIterable<T>) => Branches<AsyncIterable<T>, N>;
export function tee<T>(count = 2, options: TeeOptions = {}): unknown {
  if (!Number.isInteger(count) || count < 1)
    throw badArgument("tee: the count", "a whole number of 1 or more", count);
  checkOptions("tee", options, ["maxLag"]);
  const { maxLag = Infinity } = options;
  checkCount("tee: maxLag", maxLag);
  return (source: AsyncIterable<T>) => {
    const hub = new Hub(toSource(source), maxLag);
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
  chainDepth = 0;
  private readonly outlets = new Set<Outlet<T>>();
  private upstream: Flow | undefined = undefined;
  private running = false;

  constructor(
    private readonly source: Source<T>,
    private readonly maxLag: number,
  ) {}

  addBranch(): Source<T> {
    const resume = () => {
      outlet.resume();
      this.pull();
    };
    const outlet: Outlet<T> = new Outlet<T>(CLOSED_SINK, resume);
    this.outlets.add(outlet);
    const open = (sink: Sink<T>): Flow => {
      outlet.attach(sink);
      this.chainDepth = depthBelow(sink);
      return { resume, close: () => this.leave(outlet) };
    };
    return createOneShotSource("branch of tee()", inReaderContext(open), this.source);
  }

  push(item: T): boolean {
    for (const outlet of this.outlets) outlet.emit(item);
    this.running = this.wantsInput();
    return this.running;
  }

  end(): void {
    closeEarly(this.open());
    for (const outlet of this.outlets) outlet.end();
  }

  fail(error: unknown, whole?: boolean): void {
    closeEarly(this.open());
    for (const outlet of this.outlets) outlet.fail(error, whole);
  }

  cancel(reason: unknown): void {
    this.fail(reason);
  }

  private open(): Flow {
    this.upstream ??= this.source[OPEN](this);
    return this.upstream;
  }

  private wantsInput(): boolean {
    let wanted = false;
    for (const outlet of this.outlets) {
      if (outlet.ready) wanted = true;
      else if (outlet.size >= this.maxLag) return false;
    }
    return wanted;
  }

  private pull(): void {
    if (this.running || !this.wantsInput()) return;
    this.running = true;
    this.open().resume();
  }

  private leave(outlet: Outlet<T>): Promise<void> | undefined {
    outlet.close();
    this.outlets.delete(outlet);
    if (this.outlets.size === 0) return this.open().close();
    // The others may have been waiting for this branch.
    if (this.maxLag < Infinity) void Promise.resolve().then(() => this.pull());
    return undefined;
  }
}
