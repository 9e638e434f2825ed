import type { ParserOptions, TabularFormat } from "@procflow/csv-wasm";
import { amend } from "../amend.js";
import { FORMATS } from "../formats/text-formats.js";
import { createNotice, type Notice, type Tell } from "../notice.js";
import { holdStart, type Push } from "../push.js";
import type { Dialect, KnownDialect } from "../sniff/dialect.js";
import { Sampler } from "../sniff/guesses/sampler.js";
import { headerRowsOf, type OpenOptions } from "./options.js";

/** Holds delimited text until its start shows what `options` leave open, tells each guess, and calls `open`. */
export function withDialect<Out>(
  format: TabularFormat,
  options: OpenOptions,
  tell: Tell,
  open: (guessed: ParserOptions, sampled: number) => Push<Uint8Array, Out>,
): Push<Uint8Array, Out> {
  const fixed = FORMATS[format].fixedSyntax?.(options);
  let known: KnownDialect = amend(fixed ? amend(options, fixed) : options, {
    // Without a header there is no telling a title from data.
    skipLines: options.skipLines ?? (headerRowsOf(options) > 0 ? undefined : 0),
  });
  let sampler = new Sampler(known);
  return holdStart((start, ended) => {
    let dialect = sampler.examine(start, ended);
    if (
      options.keepApostrophes &&
      known.quote === undefined &&
      dialect?.quote === "'" &&
      dialect.separator === ","
    ) {
      const problem = "Fields look quoted with apostrophes, which are kept as text. ";
      tell(createNotice("doubt", "quote", 1, [problem, { quote: "'" }, " removes them."]));
      known = { ...known, quote: '"' };
      sampler = new Sampler(known);
      dialect = sampler.examine(start, ended);
    }
    if (!dialect) return undefined;
    tellGuesses(dialect, known, (start[0] as number) >= 0xfe, tell);
    const { separator, quote, encoding, skipLines } = dialect;
    return open({ encoding, skipLines, ...(!fixed && { separator, quote }) }, sampler.sampled);
  });
}

function tellGuesses(dialect: Dialect, known: KnownDialect, hasBom: boolean, tell: Tell): void {
  const { separator, quote, encoding, skipLines } = dialect;
  const guess = (option: keyof Dialect, text: string) => {
    const wording = [`${text} `, { [option]: undefined }, " sets another."];
    tell(createNotice("guess", option, 1, wording, { [option]: dialect[option] }));
  };
  if (known.encoding === undefined && encoding !== "utf-8" && !hasBom)
    guess("encoding", `Reading the text as ${encoding}, guessed from line 1.`);
  if (known.separator === undefined && separator !== ",")
    guess("separator", `Reading ${showSeparator(separator)} as the separator, from line 1 on.`);
  if (known.quote === undefined && quote === "'") guess("quote", `Reading "'" as the quote, from line 1 on.`);
  if (known.skipLines === undefined && skipLines > 0) tell(titleNotice(dialect));
}

/** The guess that the lines above the header are a title. */
function titleNotice({ separator, skipLines, columns }: Omit<Dialect, "encoding">): Notice {
  const header = JSON.stringify(columns.join(separator === "whitespace" ? " " : separator).slice(0, 40));
  const lines = skipLines === 1 ? "1 line" : `${skipLines} lines`;
  const wording = [
    `Skipping a title of ${lines} above the header ${header}. `,
    { skipLines: 0 },
    " keeps it.",
  ];
  return createNotice("guess", "title", 1, wording, { skipLines });
}

function showSeparator(separator: string): string {
  if (separator === "\t") return "tab";
  if (separator === "whitespace") return separator;
  return /['\p{Cc}]/u.test(separator) ? JSON.stringify(separator) : `'${separator}'`;
}
