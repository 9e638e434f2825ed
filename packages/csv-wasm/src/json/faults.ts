import { AT_FIELD, AT_LINE, AT_ROW, EXPECTED, FOUND } from "../../assembly/contract.js";
import * as kernel from "../../assembly/json/contract.js";
import { ParseError, type ParseErrorCode } from "../errors.js";
import type { Machine } from "../machine.js";
import { decodeUtf8 } from "../utf8.js";
import { showText } from "../values/fault.js";
import type { Wording } from "../wording.js";
import { survey } from "./doubts.js";
import { pathOfKeys } from "./options.js";

export type Explanation = [code: ParseErrorCode, problem: string, advice: Wording, cause?: unknown];

/** What a fault's wording depends on. */
export interface Reading {
  readonly layout: number;
  readonly path: readonly string[];
  readonly encoding: string;
  readonly maxRowBytes: number;
  /** The line of the byte that is wrong. */
  readonly faultLine: number;
  /** The start of the value that is too long. */
  span(): string;
  /** The first keys of the object that is reached by this many keys of the path. */
  keysAt(level: number): string[];
}

const OR_SKIP = [", or skip bad values with ", { onError: undefined }, "."];
const AS_VALUES = ["If each top-level value is a row, use ", { array: false }, "."];
const SHOWN_KEYS = 30;

const WANTED: Readonly<Record<number, string>> = {
  [kernel.KEY_OR_END]: 'a key in double quotes or "}"',
  [kernel.KEY]: "a key in double quotes",
  [kernel.COLON]: '":"',
  [kernel.VALUE]: "a value",
  [kernel.REST_OF_STRING]: "the rest of a string",
  [kernel.AFTER_MEMBER]: '"," or "}"',
  [kernel.AFTER_ITEM]: '"," or "]"',
  [kernel.ESCAPE]: "an escape such as \\n or \\u00e9",
  [kernel.DIGIT]: "a digit",
  [kernel.WORD]: "true, false or null",
  [kernel.END_OF_VALUE]: "the end of the value",
};

/** An error at the place in the kernel's report. */
export function errorAt(machine: Machine, [code, problem, advice, cause]: Explanation): ParseError {
  const [row, line] = [machine.report(AT_ROW), machine.report(AT_LINE)];
  return new ParseError({ code, problem, advice, cause, row, line });
}

export function twoValues(name: string): Explanation {
  const advice = ["Rename one of the keys, or leave out ", { flatten: undefined }, "."];
  return ["invalid-value", `A JSON object has two values for the column ${showText(name)}`, advice];
}

export const TOO_DEEP_TO_FLATTEN: Explanation = [
  "invalid-value",
  `A JSON object is nested more than ${kernel.MAX_FLAT_DEPTH} levels deep, which is too deep to flatten`,
  ["Leave out ", { flatten: undefined }, " to keep nested values whole."],
];

/** The faults that any reading of JSON can have. */
export function explain(status: number, machine: Machine, reading: Reading): Explanation {
  if (status === kernel.NO_PATH) return explainPath(machine.report(AT_FIELD), machine.report(FOUND), reading);
  if (status === kernel.TOO_LONG) return explainLength(reading);
  if (status === kernel.TOO_DEEP_TO_FLATTEN) return TOO_DEEP_TO_FLATTEN;
  if (status === kernel.TOO_DEEP)
    return ["row-too-long", `The JSON is more than ${kernel.MAX_DEPTH} levels deep`, "Check the input."];

  const expected = machine.report(EXPECTED);
  const bytes = machine.report(FOUND) - 1;
  const found = bytes < 0 ? undefined : firstCharacter(bytes);
  const elsewhere = reading.faultLine === machine.report(AT_LINE) ? "" : ` on line ${reading.faultLine}`;
  const skips = status === kernel.BAD_VALUE;
  if (found !== undefined && (bytes & 0xff) === 0xff) return explainText(reading.encoding, elsewhere, skips);
  const broken = skips ? undefined : explainBroken(expected, found, reading);
  if (broken) return broken;

  const what = found === undefined ? "the end of the input" : nameCharacter(found) + elsewhere;
  const reason = `expected ${WANTED[expected]} but found ${what}`;
  const mend = found === undefined ? "Check whether the input was cut off" : "Mend it";
  const advice = skips ? [mend, ...OR_SKIP] : `${mend}.`;
  return ["invalid-json", `Invalid JSON (${reason})`, advice, new SyntaxError(reason)];
}

/** The kind of value that starts with this byte. */
export function kindOfValue(first: number): string {
  const kinds: Record<string, string> = { "{": "an object", "[": "an array", '"': "a string", n: "null" };
  const letter = String.fromCharCode(first);
  return kinds[letter] ?? ("tf".includes(letter) ? "a boolean" : "a number");
}

function explainBroken(
  expected: number,
  found: string | undefined,
  reading: Reading,
): Explanation | undefined {
  if (expected === kernel.FIRST_ARRAY) {
    const under =
      found === "{" ? [" If the array is under a key, name it with ", { path: undefined }, "."] : [];
    return ["invalid-json", 'Expected "[" to open a JSON array', [...AS_VALUES, ...under]];
  }
  if (found === undefined) {
    const what = reading.layout === kernel.ARRAYS ? "array" : "value";
    return ["truncated", `The JSON ${what} is not closed`, "Check whether the input was cut off."];
  }
  if (expected === kernel.REST_OF_STRING && found === "\n")
    return [
      "invalid-json",
      "A JSON string is not closed on its line",
      "Close it, and write a line break in it as \\n.",
    ];
  if (reading.layout !== kernel.ARRAYS) return undefined;
  if (expected === kernel.NEXT_ARRAY)
    return ["invalid-json", "Text follows the end of the JSON array", AS_VALUES];
  return expected === kernel.VALUE
    ? ["invalid-json", "Expected a value in the JSON array", "Remove the stray comma or bracket."]
    : ["invalid-json", 'Expected "," or "]" in the JSON array', "Put a comma between its items."];
}

/** Handlers look for "JSON" first, so this message does without the word. */
function explainText(encoding: string, elsewhere: string, skips: boolean): Explanation {
  const name = encoding.replace(/^utf-(\d+).*/, "UTF-$1");
  return [
    encoding === "utf-8" ? "invalid-utf8" : "invalid-encoding",
    `Invalid ${name}${encoding === "utf-8" ? "" : " text"}${elsewhere && ` (${elsewhere.trim()})`}`,
    ["Name the file's encoding with ", { encoding: undefined }, ...(skips ? OR_SKIP : ["."])],
  ];
}

function explainLength(reading: Reading): Explanation {
  const text = reading.layout === kernel.SEQUENCE ? reading.span() : "";
  const { list } = survey(text);
  const inside = text[0] === "[" ? { array: true } : list && { path: pathOfKeys(list) };
  const raise = [{ maxRowBytes: undefined }, "."];
  return [
    "row-too-long",
    `A JSON value is longer than ${reading.maxRowBytes} bytes`,
    inside
      ? ["To read the items in it one by one, use ", inside, ". Or raise ", ...raise]
      : ["Raise ", ...raise],
  ];
}

/** `reached` keys of the path are there, and lead to a value that starts with the byte `first`. */
function explainPath(reached: number, first: number, { path, keysAt }: Reading): Explanation {
  const placeOf = (level: number) =>
    level === 0 ? "at the top" : `in ${showText(pathOfKeys(path.slice(0, level)))}`;
  const kind = kindOfValue(first);
  const isObject = kind === "an object";
  const fault =
    isObject && reached < path.length
      ? `has no key ${showText(path[reached] as string)} ${placeOf(reached)}`
      : `${reached === 0 ? "value" : `at ${showText(pathOfKeys(path.slice(0, reached)))}`} is ${kind}, not ${reached < path.length ? "an object" : "an array"}`;
  const levels = isObject ? (reached < path.length ? [reached] : [reached, reached - 1]) : [reached - 1];
  const lists = levels
    .filter((level) => level >= 0)
    .map((level) => {
      const keys = keysAt(level);
      const shown = keys.slice(0, SHOWN_KEYS).map((key) => showText(key));
      return `the keys ${placeOf(level)}: ${shown.join(", ") || "none"}${keys.length > SHOWN_KEYS ? ", …" : ""}`;
    });
  const problem = `The JSON ${fault}${lists.length > 0 ? ` (${lists.join("; ")})` : ""}`;
  const dotted =
    lists.length > 0 && keysAt(Math.max(levels[0] as number, 0)).includes(path.slice(reached).join("."));
  let advice: Wording = ["Give the keys that lead to an array as ", { path: undefined }, "."];
  if (lists.length === 0)
    advice = [
      "Leave out ",
      { path: undefined },
      ...(kind === "an array" ? [", and use ", { array: true }] : []),
      ".",
    ];
  else if (dotted && isObject)
    advice = ["Use ", { path: pathOfKeys([...path.slice(0, reached), path.slice(reached).join(".")]) }, "."];
  return ["invalid-path", problem, advice];
}

function firstCharacter(word: number): string {
  const [character = ""] = decodeUtf8(Uint8Array.of(word, word >>> 8, word >>> 16, word >>> 24));
  return character;
}

function nameCharacter(character: string): string {
  if (character === "\n" || character === "\r") return "a line break";
  if (character === '"') return "a string";
  const code = character.codePointAt(0) as number;
  return /[\p{C}\p{Z}]/u.test(character) && code !== 0x20
    ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}`
    : showText(character);
}
