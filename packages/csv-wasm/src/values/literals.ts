// The faster twin of ObjectBuilder's `makeObject`. Engines build an object literal in one step, and a
// literal needs its keys in the code. So a function is generated for each list of columns.
import { FIRST_TAG, NO_FIELDS, TAG_NULL, TAG_NUMBER } from "../../assembly/contract.js";
import type { RowGroup } from "../read/row-group.js";
import type { Column } from "./columns.js";
import { taggedValue } from "./tagged.js";

type Fields = Record<string, unknown>;

/** Makes the objects of a group that has no bad value. Short rows go to `makeObject`. The rest is from `Repeats`. */
export type LiteralMaker = (
  group: RowGroup,
  makeObject: (group: RowGroup, row: number) => Fields,
  strings: string[] | undefined,
  codes: number,
) => Fields[];

const MAX_COLUMNS = 1000;
const MAX_KEY_LENGTH = 1000;
const KEPT_MAKERS = 64;

/** By their code. A program that reads many files of one kind finds its function optimised already. */
const makers = new Map<string, LiteralMaker>();
let mayGenerate = true;

/**
 * `repeating` are the fields that `Repeats` looks up. Gives undefined where the host
 * forbids generated code, or the code would be too large to gain.
 */
export function literalMaker(
  columns: readonly Column[],
  repeating: readonly number[],
  hasTags: boolean,
): LiteralMaker | undefined {
  if (!mayGenerate || columns.length > MAX_COLUMNS) return undefined;
  if (columns.some(({ key }) => key.length > MAX_KEY_LENGTH)) return undefined;
  const code = codeFor(columns, repeating, hasTags);
  let maker = makers.get(code);
  try {
    maker ??= new Function("taggedValue", code)(taggedValue) as LiteralMaker;
  } catch {
    // Hosts refuse with errors of several classes. One refusal is enough, as a browser reports each.
    mayGenerate = false;
    return undefined;
  }
  makers.delete(code);
  makers.set(code, maker);
  if (makers.size > KEPT_MAKERS) makers.delete(makers.keys().next().value as string);
  return maker;
}

/** How many fields a row needs to have all the columns. */
export function widthOf(columns: readonly Column[]): number {
  return columns.reduce((width, { index }) => Math.max(width, index + 1), 0);
}

function codeFor(columns: readonly Column[], repeating: readonly number[], hasTags: boolean): string {
  let typed = 0;
  let tagged = 0;
  const properties = columns.map((column) => {
    const text = textCode(column.index, hasTags && column.type !== "tagged");
    const repeat = repeating.indexOf(column.index);
    const shared = repeat < 0 ? text : repeatCode(repeat, text);
    if (column.type === "string") return `${keyCode(column.key)}: ${shared}`;
    if (column.type === "tagged")
      return `${keyCode(column.key)}: ${taggedCode(column.index, tagged++, shared)}`;
    const value = {
      nullable: text,
      number: "value",
      "guessed number": "value",
      amount: "value",
      boolean: "value === 1",
      "guessed boolean": "value === 1",
      date: "new Date(value)",
    }[column.type];
    return `${keyCode(column.key)}: (value = doubles[values + ${typed++} * count + row]) === Infinity ? null : ${value}`;
  });
  return `"use strict"; return (group, makeObject, strings, codes) => {
    const { at, text, wideText, index, machine: { bytes, words, doubles } } = group;
    const count = index.rowCount, rows = index.rows.at >> 2, starts = index.starts.at >> 2;
    const hasWide = index.wideCount > 0, marks = group.wideMarks.at >> 2, ends = group.wideEnds.at >> 2;
    const values = group.values.at >> 3, tagged = group.tagged.at >> 3;
    const objects = new Array(count);
    for (let row = 0; row < count; row++) {
      const first = words[rows + row], slot = starts + first, own = codes + row * ${repeating.length};
      let mark, value, code, start, tag, lacksKey = false;
      objects[row] = words[rows + row + 1] - first < ${widthOf(columns)}
        ? makeObject(group, row)
        : { ${properties.join(",\n")} };
      if (lacksKey) objects[row] = makeObject(group, row);
    }
    return objects; };`;
}

/** Code that tests whether a cell starts with a tag, which it leaves in `tag`. */
function hasTagCode(index: number): string {
  return `(tag = bytes[at + (start = words[slot + ${index}])]) >= ${FIRST_TAG} && tag < ${NO_FIELDS}`;
}

/** Texts, numbers and nulls are made in place, and the rarer kinds by a call. */
function taggedCode(index: number, run: number, text: string): string {
  return `(!(${hasTagCode(index)}) ? ${text}
    : tag === ${TAG_NULL} ? null
    : (value = doubles[tagged + ${run} * count + row]) === value && tag === ${TAG_NUMBER} ? value
    : (value = taggedValue(group, row, ${index}, value)) === undefined ? (lacksKey = true) : value)`;
}

function textCode(index: number, dropsTag: boolean): string {
  const start = dropsTag ? `${hasTagCode(index)} ? start + 1 : start` : `words[slot + ${index}]`;
  return `(hasWide && (mark = words[marks + first + ${index}]) > 0
    ? wideText.slice(words[ends + mark - 1], words[ends + mark])
    : text.slice(${start}, words[slot + ${index + 1}] - 1))`;
}

function repeatCode(repeat: number, text: string): string {
  return `((code = words[own + ${repeat}]) >= 0 ? strings[code] : (strings[~code] = ${text}))`;
}

/** The one place where a header's text enters code: as a string in which all but letters and digits is escaped. */
function keyCode(key: string): string {
  const literal = `"${key.replace(/\W/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;
  // As a plain key, this one would set the prototype.
  return key === "__proto__" ? `[${literal}]` : literal;
}
