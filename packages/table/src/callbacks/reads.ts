// Finds out from the text of a function what it can do with its row. This does not parse JavaScript. It takes every
// place where the parameter's name stands for a use of the row, also in a string or a comment, so it errs only
// towards doubt.

/** What the text of a callback proves. */
export interface Reads {
  /** The only columns that it can read. Undefined if it may read any. */
  readonly names: readonly string[] | undefined;
  /** Whether it may set or delete a key of its row. */
  readonly mayChange: boolean;
}

// Outside strings and comments, a character beyond ASCII is a space or part of a name. Unicode's exact classes would
// cost milliseconds at each start.
const PART = String.raw`(?:[\w$]|[^\0-\x7f\s])`;
/** The pattern of a name in JavaScript. */
export const NAME = String.raw`(?<!${PART})(?!\d)${PART}+`;
const KEY = String.raw`"([^"\\]*)"|'([^'\\]*)'|(0|[1-9]\d{0,14})`;

const SOLE_PARAMETER = new RegExp(String.raw`^(?:async\s+)?(${NAME})\s*=>`, "u");
/** The start of an arrow, a function or a method, up to the end of its first parameter. */
const FIRST_PARAMETER = new RegExp(
  String.raw`^(?:${NAME}\s*){0,3}\(\s*(?:(${NAME})\s*[,)]|\{([^{}]*)\}\s*[,)]|\))`,
  "u",
);
const PATTERN_ENTRY = new RegExp(
  String.raw`\s*(?:(${NAME})|${KEY})\s*(?::\s*${NAME}\s*)?(?:=\s*(?:[\w.-]+|""|'')\s*)?(?:,\s*|$)`,
  "uy",
);
const MEMBER = new RegExp(String.raw`\s*(?:\??\.\s*(${NAME})|(?:\?\.)?\[\s*(?:${KEY})\s*\])`, "uy");
const COMPUTED_MEMBER = /\s*(?:\?\.)?\[/y;

/** Ways to reach the row without its name, or to spell the name in another way. */
const HIDES_USES = /\b(?:arguments|eval)\b|\\u|\[native code\]/;
const DECLARATION = new RegExp(String.raw`\b(?:const|let|var) +${NAME} *=`, "gu");
const WRITE = /(?<![=!<>])=(?![=>])|<<=|>>=|\+\+|--|\b(?:delete|for)\b/;

const DOUBT: Reads = { names: undefined, mayChange: true };

/** What a callback can do with its first argument. */
export function readsOf(callback: (...args: never[]) => unknown): Reads {
  const text = Function.prototype.toString.call(callback);
  const head = SOLE_PARAMETER.exec(text) ?? FIRST_PARAMETER.exec(text);
  if (!head || HIDES_USES.test(text)) return DOUBT;
  const [{ length }, parameter, pattern = ""] = head;
  if (parameter === undefined) return readsOfPattern(pattern);

  const body = text.slice(length);
  let names: string[] | undefined = [];
  for (const { 0: name, index } of body.matchAll(new RegExp(NAME, "gu"))) {
    const isProperty = body[index - 1] === "." && body[index - 2] !== ".";
    if (name !== parameter || isProperty) continue;
    const key = keyAt(body, index + name.length);
    // An inherited method, such as hasOwnProperty, gets the whole row.
    if (key !== undefined && key in Object.prototype) return DOUBT;
    if (key !== undefined) names?.push(key);
    else if (matchAt(COMPUTED_MEMBER, body, index + name.length)) names = undefined;
    else return DOUBT;
  }
  return { names, mayChange: WRITE.test(body.replace(DECLARATION, "")) };
}

/** The key in `.key` or `["key"]`, if one of these follows at `index`. */
export function keyAt(text: string, index: number): string | undefined {
  const member = matchAt(MEMBER, text, index);
  return member ? keyIn(member) : undefined;
}

/** A function that takes its row apart never has the row itself. */
function readsOfPattern(pattern: string): Reads {
  const names: string[] = [];
  for (let at = 0; at < pattern.trimEnd().length; ) {
    const entry = matchAt(PATTERN_ENTRY, pattern, at);
    if (!entry) return DOUBT;
    names.push(keyIn(entry));
    at += entry[0].length;
  }
  return { names, mayChange: false };
}

function keyIn(match: RegExpExecArray): string {
  return match.slice(1).find((group) => group !== undefined) as string;
}

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}
