import { expect, test } from "vitest";
import { parseCommandLine } from "../../src/syntax/command-line.js";
import { addToList, wholeNumber } from "../../src/syntax/flag-values.js";

const FLAGS = [
  ["-n, --rows <n>", "", wholeNumber(0)],
  ["-r, --reverse", ""],
  ["--no-header", ""],
  ["-d, --separator <text>", ""],
  ["--and <condition>", "", addToList],
];
const parse = (line) => parseCommandLine(line.split(" "), FLAGS, "See the help.");

test.each([
  ["--rows 5 a", { rows: 5 }, ["a"]],
  ["a --rows=5", { rows: 5 }, ["a"]],
  ["-rn5 -", { reverse: true, rows: 5 }, ["-"]],
  ["--no-header -d - -5", { header: false, separator: "-" }, ["-5"]],
  ["--separator= --and=a=1 --and b", { separator: "", and: ["a=1", "b"] }, []],
  ["-- -r --rows", {}, ["-r", "--rows"]],
])("%s", (line, flags, words) => expect(parse(line)).toEqual({ flags, words }));

test.each([
  ["--row 5", "Unknown option '--row'. Did you mean --rows?"],
  ["-x", "Unknown option '-x'. See the help."],
  ["--rows", "Option '-n, --rows <n>' needs a value. See the help."],
  ["--reverse=1", "--reverse takes no value. See the help."],
  ["-n x", "Option '-n, --rows <n>' argument 'x' is invalid. Give a whole number from 0 up."],
])("%s is refused", (line, message) => expect(() => parse(line)).toThrow(message));
