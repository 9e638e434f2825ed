// Where the callbacks of a `Table` run: on the cells of a plan, or on its objects.
import { isRecord } from "@procflow/csv-wasm/internal";
import { Enumerable } from "@procflow/iter";
import { createSource, isThenable, OPEN } from "@procflow/iter/engine";
import { feedOfPlan } from "../output/read-objects.js";
import { withColumns } from "../plan/columns.js";
import type { OpenFeed } from "../plan/feed.js";
import { type ObjectOperator, type Plan, type Settings, withStep } from "../plan/plan.js";
import { notAnObject } from "../sources/object-encoder.js";
import { planOfFeed } from "../sources/objects.js";
import { deriveBy } from "../steps/derive.js";
import { filter } from "../steps/filter.js";
import { callbackOf, type Fields, type RowFunction, setKey } from "./callback.js";
import { type Derivation, derivationOf } from "./derivations.js";
import type { ExactCells } from "./exact-cells.js";
import { readsOf } from "./reads.js";
import { cannotWait, hasEmptyValue, tellNaN } from "./results.js";

/** The plan after `filter`. A predicate that may change its row gets whole objects, which are then the rows. */
export function filtered(plan: Plan, predicate: RowFunction): Plan {
  const operator: ObjectOperator = (items) => Enumerable.prototype.filter.call(items, predicate);
  const { names, mayChange } = readsOf(predicate);
  if (plan.feed || mayChange) return withOperator(plan, operator);
  return withStep(plan, filter(callbackOf(predicate, names)), operator);
}

/** The plan of the same rows as objects, after an operator that passes some of them on. */
export function withOperator(plan: Plan, operator: ObjectOperator): Plan {
  const open = plan.feed ?? feedOfPlan(plan);
  const feed: OpenFeed = async (start, taker) => {
    const before = await open(start, taker);
    return { ...before, items: operator(before.items) };
  };
  return planOfFeed(feed, plan.settings);
}

/** The plan after `derive`, and its objects if it works on `items`, the objects of the plan before. */
export function derived(
  plan: Plan,
  items: Enumerable<unknown>,
  callbacks: unknown,
): [Plan, Enumerable<unknown>?] {
  const derivation = derivationOf(callbacks);
  const { feed: open, settings } = plan;
  if (!open) return [withStep(plan, deriveBy(derivation))];
  const feed: OpenFeed = async (start, taker) => {
    const before = await open(start, taker);
    return {
      ...before,
      items: deriveObjects(before.items, derivation, settings, before.exact),
      columns: () => withColumns(before.columns(), derivation.names).columns,
    };
  };
  return [planOfFeed(feed, settings), deriveObjects(items, derivation, settings)];
}

/** Gives a new object for each, so that those of the source stay as they are. */
function deriveObjects(
  items: Enumerable<unknown>,
  { names, reads, callFor }: Derivation,
  settings: Settings,
  exact?: ExactCells,
): Enumerable<unknown> {
  const source = createSource<unknown>((sink) => {
    let call: RowFunction | undefined;
    let nans: Parameters<typeof tellNaN>[1];
    const deriveRow = (item: unknown, index: number): Fields => {
      if (!isRecord(item)) throw notAnObject(item, index + 2);
      call ??= callFor({ has: (key) => key in item });
      const object = { ...item };
      exact?.carry(item, object);
      const result = call(item, index);
      for (const [column, name] of names.entries()) {
        const value = names.length === 1 ? result : (result as unknown[])[column];
        if (isThenable(value)) throw cannotWait(name, value);
        setKey(object, name, Number.isNaN(value) ? null : value);
        if (!Number.isNaN(value) || hasEmptyValue(item, reads ?? Object.keys(item))) continue;
        nans ??= { count: 0, column, text: name, row: index + 2, line: index + 2, hasNoLines: true };
        nans.count++;
      }
      return object;
    };
    return items
      .map(deriveRow)
      .finalize(() => tellNaN(settings, nans))
      [OPEN](sink);
  });
  return new Enumerable(source);
}
