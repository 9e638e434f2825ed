import { badArgument } from "../engine/arguments/checks.js";
import { describe } from "../engine/arguments/describe.js";
import { filter } from "../operators/filter.js";
import { map } from "../operators/map.js";

const BLANK = Symbol("blank");

/** Parses each line as JSON, and skips blank ones. Fails with a SyntaxError that names the line. */
export function jsonParse<T = unknown>(lines: AsyncIterable<string>): AsyncIterable<T> {
  return filter((value) => value !== BLANK)(map(parseLine)(lines)) as AsyncIterable<T>;
}

/** Turns each item into one line of JSON. Fails on an item that JSON cannot hold, such as undefined. */
export function jsonStringify(items: AsyncIterable<unknown>): AsyncIterable<string> {
  return map(stringifyItem)(items);
}

function parseLine(line: string, index: number): unknown {
  if (typeof line !== "string")
    throw badArgument("jsonParse: each item", "a string (use .lines first)", line);
  if (line.trim() === "") return BLANK;
  try {
    return JSON.parse(line);
  } catch (cause) {
    throw new SyntaxError(`Line ${index + 1} is not valid JSON: ${describe(line)}.`, { cause });
  }
}

function stringifyItem(item: unknown, index: number): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(item);
  } catch (cause) {
    throw new TypeError(`Item ${index + 1} cannot be written as JSON. ${cause}`, { cause });
  }
  if (json === undefined) throw badArgument(`jsonStringify: item ${index + 1}`, "a JSON value", item);
  return json;
}
