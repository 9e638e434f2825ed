import { describe } from "@procflow/iter/engine";
import { createNotice, type Wording } from "@procflow/transforms/internal";
import type { Step, StepContext } from "../plan/plan.js";
import { including, indexesIn, type Shape } from "../plan/shape.js";
import { type ReadColumn, tellMisfits, tellReadings, tellRemarks } from "../readings/notices.js";
import { type Decide, decideByType, isTyped, type Meanwhile, startWithReadings } from "../readings/start.js";
import {
  adviseOnMonth,
  type Condition,
  isOrdering,
  needsReading,
  resolve,
  type ValueTest,
} from "./conditions.js";
import { earlyTest } from "./early-conditions.js";
import { type Filtered, toTextTest, WhereWork } from "./where-work.js";

export type { Comparand, Operator } from "./conditions.js";

import { notationOf } from "../readings/other-tables.js";

/** Options of `where`. */
export interface WhereOptions {
  /** Takes upper and lower case as the same. */
  ignoreCase?: boolean | undefined;
  /** Keeps the rows that do not meet the condition. */
  invert?: boolean | undefined;
}

const OPERATORS: readonly unknown[] = ["=", "!=", "<", "<=", ">", ">=", "~", "!~"];

/** Throws a TypeError unless the operator and the value make a condition. */
export function checkCondition(operator: unknown, value: unknown): void {
  if (!OPERATORS.includes(operator))
    throw new TypeError(
      `where: the operator must be one of ${OPERATORS.join(" ")}, but got ${describe(operator)}.`,
    );
  const isPattern = String(operator).endsWith("~");
  const isValue = value === null || value instanceof Date || /^(number|bigint|boolean)$/.test(typeof value);
  if (
    typeof value === "string" ||
    (isPattern ? value instanceof RegExp : isValue && !Number.isNaN(value?.valueOf()))
  )
    return;
  const wanted = isPattern ? "a regular expression" : "a text, a number, a boolean, a date or null";
  throw new TypeError(`where: ${operator} takes ${wanted}, but got ${describe(value)}.`);
}

/** Keeps the rows that meet every condition. Each is tested on the rows that met those before it. */
export function where(
  choose: (shape: Shape) => Condition[],
  { invert, ignoreCase = false }: WhereOptions = {},
): Step {
  return {
    bind(shape, context) {
      const conditions = choose(shape);
      const slots = conditions.map(({ column }) => column.slot);
      const ofText = conditions.map((condition) => toTextTest(condition, ignoreCase));
      const read = conditions.filter(needsReading).map(({ column }) => column);
      return {
        shape,
        needs: (wanted) => including(wanted, slots),
        start(layout) {
          const columns = indexesIn(layout, slots);
          const start = (choices: readonly (Choice | undefined)[]) => {
            const settings = {
              tests: ofText.map((test, index) => choices[index]?.test ?? test),
              columns,
              invert,
            };
            const work = new WhereWork(settings);
            const finish = () => tellOutcome(context, conditions, choices, work.take(), invert);
            return { work, task: { name: "where", settings }, finish };
          };
          const decided = (decide: Decide) => start(chooseTests(context, conditions, decide));
          return startWithReadings(context, layout, read, decided, meanwhile(context, conditions, start));
        },
      };
    },
  };
}

/** A comparison of values, and the reading of its column. */
type Choice = { test: ValueTest } & Pick<ReadColumn, "decision">;

/** Decides which conditions compare values, and says how they read them. */
function chooseTests(
  context: StepContext,
  conditions: readonly Condition[],
  decide: Decide,
): (Choice | undefined)[] {
  const doubt = (wording: Wording) => tellRemarks(context, [{ kind: "doubt", code: "condition", wording }]);
  const choices = conditions.map((condition) => {
    const resolved = needsReading(condition)
      ? resolve(condition, decide, notationOf(condition.column, context.settings.notation))
      : undefined;
    const wording = resolved ? resolved.doubt : condition.ifText;
    if (wording) doubt(wording);
    return resolved;
  });
  tellReadings(
    context,
    conditions.flatMap(({ column }, index) =>
      choices[index] ? { column, decision: choices[index].decision } : [],
    ),
  );
  return choices;
}

/** How the conditions can be tested before the first rows have been seen, if all of them can. */
function meanwhile(
  { settings: { notation } }: StepContext,
  conditions: readonly Condition[],
  start: (choices: readonly (Choice | undefined)[]) => ReturnType<Meanwhile["start"]>,
): Meanwhile | undefined {
  const isOpen = (condition: Condition) => needsReading(condition) && !isTyped(condition.column);
  const early = conditions.map((condition) =>
    isOpen(condition) ? earlyTest(condition, notationOf(condition.column, notation)) : undefined,
  );
  if (conditions.some((condition, index) => isOpen(condition) && !early[index])) return undefined;
  const choose = (condition: Condition, index: number): Choice | undefined => {
    const test = early[index]?.test;
    if (test) return { test, decision: { reading: test.reading, findings: [] } };
    return needsReading(condition)
      ? resolve(condition, decideByType, notationOf(condition.column, notation))
      : undefined;
  };
  return {
    start: () => start(conditions.map(choose)),
    accepts: (column, text) =>
      early.every((test, index) => conditions[index]?.column !== column || !test || test.accepts(text)),
  };
}

function tellOutcome(
  { settings }: StepContext,
  conditions: readonly Condition[],
  choices: readonly (Choice | undefined)[],
  { kept, misfits }: Filtered,
  invert: boolean | undefined,
): void {
  const outcome = invert
    ? ["Such rows do not match, so ", { invert }, " keeps them."]
    : ["Such rows do not match."];
  for (const [index, { column, operator }] of conditions.entries()) {
    const decision = choices[index]?.decision;
    // A text that is no date is simply not equal to one.
    if (decision && (isOrdering(operator) || decision.reading.type !== "date"))
      tellMisfits(
        settings,
        misfits[index],
        { column, decision },
        operator === "!=" ? ["Such rows are unequal to it."] : outcome,
      );
  }
  const advice =
    conditions.find(({ ifNoMatch }) => ifNoMatch)?.ifNoMatch ??
    (invert ? undefined : conditions.map(adviseOnMonth).find(Boolean));
  if (advice && kept === 0)
    settings.tell(createNotice("doubt", "no-match", 1, ["No row matched. ", advice].flat()));
}
