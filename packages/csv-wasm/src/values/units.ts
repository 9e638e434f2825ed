/** A currency sign, as in $, US$ and $CA, or a per cent sign. */
const SIGN = /^(?:[A-Z]{0,3}\p{Sc}|\p{Sc}[A-Z]{1,3}|[%％円元원])$/u;
/** What some countries write in place of a sign. */
const NAME = /^(?:kr|Kr|zł|Kč|Ft|S?Fr|lei|Rs|Rp|RM|TL|руб|грн|лв)\.?$/;

let codes: Set<string> | undefined;

/** Whether a word before or after a number makes it an amount: a currency's sign, name or ISO 4217 code, or `%`. */
export function isUnit(word: string): boolean {
  if (SIGN.test(word) || NAME.test(word)) return true;
  if (!/^[A-Z]{3}$/.test(word)) return false;
  codes ??= new Set([...Intl.supportedValuesOf("currency"), "RMB", "BTC", "ETH"]);
  return codes.has(word);
}
