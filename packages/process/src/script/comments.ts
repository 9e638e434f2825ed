import { isOption, type Line, OPAQUE, programName, type Word } from "./words.js";

/** Commands whose next word is a separator or a pattern, for which `#` is an everyday choice. */
const TAKES_A_CHARACTER = [
  /\b(?:cut|paste|flatdata|xargs)\b.* -[a-z]*d$/,
  /\b(?:sort|join)\b.* -t$/,
  /\b[gm]?awk\b.* -F$/,
  /\bcolumn\b.* -t?s$/,
  /\b(?:[ef]?grep|rg|tr)(?: -\S+)*$/,
  /\btr(?: -\S+)* \S+$/,
  / --[\w-]*(?:char|comment|delim|prefix|sep)[\w-]*$/,
];
/** An issue's number or a colour, as in `#12` and `#ff0000`, or `#` before a value or a quote. */
const LABEL = new RegExp(`^#(?:\\d|(?:[\\da-f]{3}){1,2}$|[\\da-f]{8}$|${OPAQUE})`, "i");

/** Throws for a `#` that begins a comment, whose words would otherwise become arguments. */
export function checkComments(lines: Line[], doubts: string[]): void {
  const before: Word[] = [];
  for (const { words } of lines)
    words.forEach((word, index) => {
      const reading =
        word.bare.startsWith("#") && readHash(word, before, words.slice(index + 1), index === 0);
      if (reading === "comment")
        throw new TypeError(
          "# needs a shell, and $ runs none: the words of the comment would become arguments. " +
            "Move the comment out of the template. To pass # as text, put it in quotes.",
        );
      if (reading === "unsure")
        doubts.push(
          "A word that begins with # is an argument here, and not a comment. " +
            "Move a comment out of the template, or put the argument in quotes.",
        );
      before.push(word);
    });
}

/** `after` is the rest of the word's line. */
function readHash(
  { bare }: Word,
  before: Word[],
  after: Word[],
  startsLine: boolean,
): "comment" | "unsure" | "argument" {
  const command = before.map((word, index) => (index === 0 ? programName(word) : word.text)).join(" ");
  if (LABEL.test(bare)) return "argument";
  if (startsLine) return "comment";
  if (TAKES_A_CHARACTER.some((pattern) => pattern.test(command))) return "argument";
  const isOptionsValue = isOption(before.at(-1)) && (after.length === 0 || isOption(after[0]));
  if (isOptionsValue) return "argument";
  if (/^#+$/.test(bare)) return after.length > 0 ? "comment" : "unsure";
  // `#general hello` may be a channel and a message, but more words make a sentence.
  return after.length > 1 && !after.some(isOption) ? "comment" : "unsure";
}
