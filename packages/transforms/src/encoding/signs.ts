// Words such as £5, 20°C and it’s. The bytes of their signs are letters in other encodings, so what tells a sign
// is its place: £ stands before digits, where the Polish Ł of the same byte stands among letters.
import { ASCII_COST } from "./alphabets.js";

/** Below the cost of any letter, or a long list of prices would add up to another language. */
const PLACED_COST = 1.5;
/** A sign on its own might be an initial, or a word of one letter. */
const LONE_COST = 5;

const LONE = /^([£¥¢€§°µ±²½¼¾×÷©®™‘’“”«»–—…•·\u00a0])\1*$/;

/** Each finds signs in their usual places. */
const PLACES = [
  /[£¥€](?=\d|[kKmM]$|[mb]n$)|(?<=\d[kKmM]?|^[kKM]|[_[\u00a0])[£¥¢€](?![a-z])|[£¥€](?=\u00a0)/,
  /(?<![a-zA-Z])[§±©](?=[\d§\u00a0])|(?<=\d)±|©(?=[A-Z][a-z])/,
  /(?<=\d|^[nN])[°º]|(?<=\d)ª|°(?=(?:[CFKNSEWcf]|Bx|Brix|dH)(?![a-z])|[\d\]])/,
  /(?<![a-z])µ(?=(?:[gmslLSAVFWHMT]|mol|Sv|Pa|Gy|sec|mhos?)(?![a-z]))/,
  // ³ is the Polish ł, which ends many words, so it takes a digit or a unit.
  /(?<=[a-zA-Z\d])²(?![a-zA-Z]{2})|(?<=\d|(?<![a-zA-Z])(?:[cdkmµN]?m|M|ft|in|yd))³(?![a-zA-Z])/,
  /(?<=\d)[½¼¾×÷·]|(?<![a-zA-Z])[×÷](?=\d)|^[½¼¾](?=(?:in|oz|lb|tsp|tbsp|cup)$)/,
  /(?<=[a-zA-Z\d])[®™…](?![a-zA-Z])/,
  // A quote or a dash and one letter after it are also a character of Shift JIS.
  /(?<![a-zA-Z\d])[‘“](?=[a-zA-Z]{2}|[\dAIa£¥€]|[a-zA-Z][’”]$)|(?<=[a-zA-Z\d°®™€…])[’”]$/,
  /(?<=[a-zA-Z])’(?=(?:[stdmSTDM]|ll|re|ve)(?![a-z]))|(?<=^[ODLdl])’(?=[a-zA-Z]{2})|’(?=\d)/,
  /[–—](?=[\d£¥€\u00a0]|[a-zA-Z]{2})|(?<=[a-zA-Z\d])[–—]$|(?<=[A-Z])–(?=[A-Z]$)|\u00a0/,
];
const PLACED = new RegExp(PLACES.map((place) => place.source).join("|"), "g");

/**
 * The cost in bits of a word that is ASCII but for signs in their usual places. Undefined for any other word.
 * A dash inside a word may be the ñ or ó of a Mac, so it counts only if the text `isAllSigns`.
 */
export function signWordCost(word: string, isAllSigns: boolean): number | undefined {
  if (!isAllSigns && /[a-zA-Z][–—][a-z]/.test(word)) return undefined;
  if (LONE.test(word)) return LONE_COST * word.length;
  const rest = word.replace(PLACED, "");
  if (!/^[ -~]+$/.test(rest)) return undefined;
  return rest.length * ASCII_COST + (word.length - rest.length) * PLACED_COST;
}
