import { showText } from "../values/fault.js";
import type { Wording } from "../wording.js";
import { TOKENS } from "./layout.js";
import { pathOfKeys } from "./options.js";

/** A sign that the rows lie deeper in the JSON than they are read. */
export interface JsonDoubt {
  readonly code: "json-pages" | "json-wrapped";
  readonly line: number;
  readonly wording: Wording;
}

/** A doubt about the first value. Some hold only if no other value follows. */
export interface Suspicion extends JsonDoubt {
  readonly ifAlone: boolean;
}

/** Under these keys replies keep their rows, where a record would name what it lists. */
const LIST_KEY = /^(data|results?|records|rows|value|hits|features|entries|edges|nodes|docs)$/i;
const PAGING_KEY =
  /^(next|has_?more$|has_?next|(@odata\.)next|(total_?)?pages$|per_?page$|total_?(count|results)$)/i;
const DEEPEST_PATH = 4;

/** Judges the first top-level value by the start of its text, which has been checked. */
export function suspect(text: string, line: number): Suspicion | undefined {
  if (text[0] === "[") {
    const holdsObjects = /^\[\s*\{/.test(text);
    // Unless rows were asked for, a pretty-printed array is hardly ever meant as one value.
    if (!holdsObjects && !/^\[\s*\n\s*[^\s\]]/.test(text)) return undefined;
    const what = holdsObjects ? "Each array of objects is read as one row" : "The array is read as one row";
    const wording = [`${what}. If its items are the rows, use `, { array: true }, "."];
    return { code: "json-pages", line, wording, ifAlone: !holdsObjects };
  }
  const { list, topKeys } = survey(text);
  if (!list) return undefined;
  const path = pathOfKeys(list);
  const isReply =
    !topKeys.some((key) => /^_?id$/i.test(key)) &&
    (LIST_KEY.test(list.at(-1) as string) || topKeys.some((key) => PAGING_KEY.test(key)));
  const wording = [
    `The whole object is read as one row, but ${showText(path)} holds an array of objects. If those are the rows, use `,
    { path },
    ".",
  ];
  return { code: "json-wrapped", line, wording, ifAlone: !isReply };
}

/** The path of the longest array of objects with only objects above it, and the keys at the top. */
export function survey(text: string): { list: string[] | undefined; topKeys: string[] } {
  const topKeys: string[] = [];
  /** For each open object its latest key as typed, and for each open array undefined. */
  const open: (string | undefined)[] = [];
  let best = { list: undefined as string[] | undefined, length: 0 };
  let current: { list: string[]; start: number } | undefined;
  const finish = (end: number) => {
    if (current && end - current.start > best.length)
      best = { list: current.list, length: end - current.start };
    current = undefined;
  };
  const isFollowedBy = (next: RegExp, at: number) => {
    next.lastIndex = at;
    return next.test(text);
  };

  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token === "{") open.push('""');
    else if (token === "[") {
      const isReachable = open.length > 0 && open.length <= DEEPEST_PATH && !open.includes(undefined);
      if (isReachable && isFollowedBy(/\s*\{/y, index + 1))
        current = { list: open.map((key) => JSON.parse(key as string)), start: index };
      open.push(undefined);
    } else if (token[0] !== '"') {
      open.pop();
      if (open.length === current?.list.length) finish(index);
    } else if (open.length <= DEEPEST_PATH && isFollowedBy(/\s*:/y, index + token.length)) {
      open[open.length - 1] = token;
      if (open.length === 1) topKeys.push(JSON.parse(token));
    }
  }
  finish(text.length);
  return { list: best.list, topKeys };
}
