import type { Doubt, Given, Reading } from "../doubt.js";
import { belowSkipped, readTable } from "../table.js";
import { doubtHeader } from "./header.js";
import { doubtQuoting } from "./quoting.js";
import type { Sample } from "./sample.js";
import { doubtSpaces } from "./spaces.js";

/** The doubts about the first whole lines of an input, the gravest first. */
export function findDoubts(start: string, reading: Reading, given: Given, isWhole: boolean): Doubt[] {
  const { text, declared } = belowSkipped(start, reading.skipLines);
  const table = readTable(text, reading.separator, reading.quote, given);
  const firstLine = reading.skipLines + (declared === undefined ? 1 : 2);
  const sample: Sample = { text, table, reading, given, firstLine, isWhole };
  const doubts = [doubtQuoting(sample), doubtSpaces(sample), doubtHeader(sample)];
  return doubts.filter((doubt) => doubt !== undefined);
}
