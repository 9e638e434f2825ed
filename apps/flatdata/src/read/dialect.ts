import { type Dialect, type KnownDialect, withSniffing } from "@procflow/transforms";
import { type Chunks, type Peeked, peek } from "../io/chunks.js";
import type { Job } from "../job.js";
import { asArgument, counted } from "../report/visible.js";

/** Reads as much of CSV or TSV as it takes to fill in what `known` leaves open, and tells each guess. */
export async function guessDialect(
  input: Chunks,
  known: KnownDialect,
  tell: Job["tell"],
): Promise<Peeked & { dialect: Dialect }> {
  let peeked = await sample(input, known);
  if (known.quote === undefined && peeked.dialect.quote === "'" && peeked.dialect.separator === ",") {
    // flatdata writes values with apostrophes just so, and what it wrote must read back the same.
    tell(`Fields look quoted with apostrophes, which are kept as text. --quote "'" removes them.`);
    peeked = await sample(peeked.chunks, { ...known, quote: '"' });
  }

  const { separator, quote, encoding, skipLines, columns } = peeked.dialect;
  if (known.encoding === undefined && encoding !== "utf-8" && (peeked.head[0] as number) < 0xfe)
    tell(`Reading the text as ${encoding}, guessed from line 1. --encoding sets another.`);
  if (known.separator === undefined && separator !== ",")
    tell(`Reading ${asArgument(separator)} as the separator, from line 1 on. -d (--separator) sets another.`);
  if (known.quote === undefined && quote === "'")
    tell(`Reading "'" as the quote, from line 1 on. --quote sets another.`);
  if (known.skipLines === undefined && skipLines > 0) {
    const header = JSON.stringify(columns.join(separator).slice(0, 40));
    tell(
      `Skipping a title of ${counted(skipLines, "line")} above the header ${header}. --skip-lines 0 keeps it.`,
    );
  }
  return peeked;
}

async function sample(input: Chunks, known: KnownDialect): Promise<Peeked & { dialect: Dialect }> {
  const found: Dialect[] = [];
  const sniffer = withSniffing(known, (dialect) => {
    found.push(dialect);
    return { write: () => [], end: () => [] };
  });
  const peeked = await peek(input, (_head, newest) => {
    Array.from(sniffer.write(newest));
    return found.length > 0;
  });
  Array.from(sniffer.end());
  return { ...peeked, dialect: found[0] as Dialect };
}
