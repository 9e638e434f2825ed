/**
 * Node's decoders lack part of the WHATWG tables for these encodings. They refuse some of those characters,
 * and turn the rest into control or private-use characters, which the full tables never give.
 */
export const GARBLED: Partial<Record<string, RegExp>> = {
  "euc-kr": /[\x80-\x9f\p{Co}]/gu,
  big5: /[\x80-\x9f\p{Co}]/gu,
};

export function partialTableAdvice(encoding: string): string {
  return (
    `The text is damaged, or holds a character that this runtime's ${encoding} decoder lacks. Read a table with ` +
    `readTable(path, { encoding: "${encoding}" }), or convert the text first: iconv -f ${encoding === "big5" ? "BIG5-HKSCS" : "CP949"} -t UTF-8.`
  );
}
