// While only callbacks have touched the objects of a table, they stay objects: a value of any class survives, and a
// callback may add keys. They become cells at the first other step, or at the writer.
import type { Enumerable } from "@procflow/iter";
import type { ExactCells } from "../callbacks/exact-cells.js";
import type { Pass } from "../run/pass.js";
import type { ObjectTaker, Plan } from "./plan.js";
import type { Column } from "./shape.js";

/** One pass over some objects, with what objects cannot tell by themselves. */
export interface Feed {
  readonly items: Enumerable<unknown>;
  /** The columns in their order, as far as they are known by now. They are the header if no object comes. */
  columns(): readonly Column[];
  /** No other key may come, so nothing has to wait for the first objects. */
  readonly isFixed?: boolean | undefined;
  /** Set if the objects were made of cells that they may not give back exactly. */
  readonly exact?: ExactCells | undefined;
}

/** `start` makes a pass that is not yet bound, and that is closed with the feed. */
export type OpenFeed = (start: (plan: Plan) => Pass, taker: ObjectTaker) => Promise<Feed>;
