import { type Wording, word } from "../wording.js";

/** What one option accepts. */
export interface Rule {
  /** Completes "must be …". */
  expects: string;
  accepts(value: unknown): boolean;
}

/** A rule for each option of `Options`. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

/** Throws a TypeError that names an unknown option or a bad value. An undefined value counts as absent. */
export function checkOptions(caller: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`${caller}: the options must be an object, but got ${show(options)}.`);
  }
  if (Symbol.asyncIterator in options) {
    throw new TypeError(`${caller} returns the transformer, so call it: .transform(${caller}()).`);
  }
  for (const name of Object.keys(options)) {
    const value = (options as Record<string, unknown>)[name];
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule === undefined) {
      throw new TypeError(
        `${caller}: unknown option ${show(name)}. The options are ${Object.keys(rules).join(", ")}.`,
      );
    }
    if (value !== undefined && !rule.accepts(value)) {
      throw new TypeError(`${caller}: ${name} must be ${rule.expects}, but got ${show(value)}.`);
    }
  }
}

/** Accepts true and false. */
export const aBoolean: Rule = { expects: "true or false", accepts: (value) => typeof value === "boolean" };

/** Accepts a function. */
export const aFunction: Rule = { expects: "a function", accepts: (value) => typeof value === "function" };

/** Accepts whole numbers from `least` up, and Infinity where `endless` is set. */
export function anInteger(least: number, endless = false): Rule {
  return {
    expects: `a whole number from ${least} up`,
    accepts: (value) =>
      (Number.isInteger(value) || (endless && value === Infinity)) && (value as number) >= least,
  };
}

/** Accepts the listed values. */
export function oneOf(...values: readonly string[]): Rule {
  return {
    expects: `one of ${values.map(show).join(", ")}`,
    accepts: (value) => values.includes(value as string),
  };
}

/** Accepts an array of at least one item, all of which pass `accepts`. */
export function aListOf(what: string, accepts: (item: unknown) => boolean): Rule {
  return {
    expects: `an array of one or more ${what}`,
    accepts: (value) => Array.isArray(value) && value.length > 0 && value.every(accepts),
  };
}

/** Accepts indexes of fields. */
export const aSelection = aListOf("indexes", (item) => typeof item === "number" && item >>> 0 === item);

/** Accepts the `resume` of a parser or writer. Other keys pass, so that a parser's `position` does. */
export const aResume: Rule = {
  expects: "an object whose rows, lines and fields are whole numbers",
  accepts: (value) =>
    typeof value === "object" &&
    value !== null &&
    ["rows", "lines", "fields"].every((key) => anInteger(0).accepts(Reflect.get(value, key) ?? 0)),
};

function show(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value))
    return `[${value.slice(0, 5).map(show).join(", ")}${value.length > 5 ? ", …" : ""}]`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The error for options that do not go together. Its `wording` lets a command line name flags in their place. */
export function contradiction(caller: string | undefined, wording: Wording): TypeError {
  const error = new TypeError(`${caller === undefined ? "" : `${caller}: `}${word(wording)}`);
  return Object.defineProperty(error, "wording", { value: wording });
}
