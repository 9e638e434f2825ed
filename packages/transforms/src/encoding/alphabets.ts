// How unlikely a word is in a language with an alphabet, in bits. The figures are rough: they only have to tell
// text from what a wrong encoding makes of it.

/** The cost of a word in one language. */
export type Language = (word: string) => number;

export const ASCII_COST = 4.5;
const FOREIGN_COST = 13;
const BROKEN_RULE = 9;
const USUAL_SIGNS = "\u00a0€£°–—’‘“”„«»©®™№§…•·µ²³½¼¾±×´ºª¿¡¥،؟";
/** The signs that may touch a letter on their right, and on their left. */
const OPENERS = "\u00a0’´–—·‘“„«»¿¡°µ×";
const CLOSERS = "\u00a0’´–—·‘“”«»…®™²³°ºª€×،؟";

export const isAsciiLetter = (character: string | undefined) => /^[a-z]$/i.test(character ?? "");
const isLetter = (character: string | undefined) => /[\p{L}\p{M}]/u.test(character ?? "");

/** The cost of a character that is not one of the language's letters. */
export function signCost(character: string, before?: string, after?: string): number {
  if (character < "\x80") return ASCII_COST;
  if (/[\p{Cc}\p{Co}\ufffd]/u.test(character)) return 36;
  if (!USUAL_SIGNS.includes(character) && isLetter(character)) return FOREIGN_COST;
  const misplaced =
    (isLetter(before) && !CLOSERS.includes(character)) || (isLetter(after) && !OPENERS.includes(character));
  const splitsWord = isLetter(before) && isLetter(after) && !"\u00a0’´–".includes(character);
  return (USUAL_SIGNS.includes(character) ? 7.5 : 15) + (misplaced || splitsWord ? BROKEN_RULE : 0);
}

function caseCost(word: string): number {
  const switches = word.match(/\p{Ll}(?=\p{Lu})|\p{Lu}\p{Lu}(?=\p{Ll})/gu)?.length ?? 0;
  const own = word.match(/[a-z](?=[A-Z])|[A-Z][A-Z](?=[a-z])/g)?.length ?? 0;
  return (switches - own) * BROKEN_RULE;
}

const count = (word: string, pattern: RegExp | undefined) =>
  pattern ? (word.match(pattern)?.length ?? 0) : 0;

/** A language in Latin letters. `letters` are those beyond ASCII, commonest first; `odd` finds what it avoids. */
function latin(letters: string, odd?: RegExp, firstCost = 5.5, step = 0.3): Language {
  return (word) => {
    let cost = caseCost(word.replaceAll("ß", "")) + count(word.toLowerCase(), odd) * 5;
    let run = 0;
    for (let at = 0; at < word.length; at++) {
      const character = word[at] as string;
      const rank =
        character < "\x80" ? -1 : letters.indexOf(character === "İ" ? "ı" : character.toLowerCase());
      cost += rank >= 0 ? firstCost + rank * step : signCost(character, word[at - 1], word[at + 1]);
      // Accented letters stand among plain ones.
      run = character < "\x80" ? 0 : run + 1;
      if (run > 1) cost += run > 2 ? 4 : 1.5;
    }
    return cost;
  };
}

/** A language in another script. Vowels and consonants take turns, and `odd` finds what its spelling forbids. */
function script(letters: string, vowels: string, odd: RegExp): Language {
  const step = 5.4 / letters.length;
  const firstCost = Math.log2(letters.length) - 1.9;
  return (word) => {
    const lower = word.toLowerCase();
    let cost = caseCost(word) + count(lower, odd) * BROKEN_RULE + count(word, /\p{Lu}{2}/gu);
    let run = 0;
    let wasVowel = false;
    for (let at = 0; at < lower.length; at++) {
      const [before, character, after] = [lower[at - 1], lower[at] as string, lower[at + 1]];
      const rank = letters.indexOf(character);
      if (character >= "\x80" && isLetter(character))
        cost += (Number(isAsciiLetter(before)) + Number(isAsciiLetter(after))) * BROKEN_RULE;
      if (rank < 0) {
        cost += signCost(character, before, after);
        run = 0;
        continue;
      }
      cost += firstCost + rank * step + (run === 0 ? 1 : 0);
      // A letter among digits is more likely a sign.
      if (/\d/.test(before ?? "") && /\d/.test(after ?? "")) cost += BROKEN_RULE;
      // Where vowels are not written, this stands for what is known of the order of letters.
      if (vowels === "") cost -= 0.5;
      const isVowel = vowels.includes(character);
      if (vowels !== "" && run > 0) cost += isVowel !== wasVowel ? -0.7 : run * (isVowel ? 1.3 : 0.8);
      run = isVowel === wasVowel ? run + 1 : 1;
      wasVowel = isVowel;
    }
    return cost;
  };
}

export const WESTERN = [
  latin("éèàêçôîâùûëïœ", /[ùû](?![a-z]|$)|ç[^aou]|è[aeiou]/g),
  latin("üäößé"),
  latin("óíáéñúü", /ñ(?![aeiouáéíóú])/g),
  latin("ãçáéíóõêúâôà", /ã(?![eos]|$)|õ(?!e)|ç(?![aouãõáóú])/g),
  latin("àèùòìé", /[àèùòì][a-z]/g),
  latin("äåöé"),
  latin("åøæé"),
  latin("óàéíèçòúïü"),
  latin("ðáíéóúþæöý", /^ð|þ$/g, 6),
  // Names from everywhere.
  latin("éüöáäóíèñçãøåúôëâàêßïæîòõšìûùžœðýþÿ", /ñ(?![aeiouáéíóú])|ã(?![eos]|$)|è[aeiou]/g, 6.5, 0.15),
];

export const CENTRAL = [
  latin("łęąóżśćńź", /^[ęąń]|[śćńź][aeiouy]/g),
  latin("íáéěřčžýšůúňťďó", /^[ěůý]/g),
  latin("áíčéýžšúľťňôóäďĺŕ"),
  latin("áéóöőíüúű"),
  latin("čšžćđ"),
  latin("ăţşîâ"),
  latin("áéíóšłčžöüęąřěżśćńýúäőůňçşăâţźťđľôűîëď", /^[ęąńěů]/g, 7, 0.15),
];

export const TURKISH = [latin("ıüşçğöâî", /^ğ/g, 4.8)];

export const BALTIC = [latin("šėųžįūąčę"), latin("āēīšūņļžķģč"), latin("äõüöšž")];

const CYRILLIC_ODD = /(?<![а-яёіїєґў])[ьы]|[аеиоуыэюя][ьы]|[бвгджзклмнпрстфхцчшщ]й|(.)\1\1/g;

export const CYRILLIC = [
  script("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё", "аеиоуыэюяёь", CYRILLIC_ODD),
  script("оаніиврткесдлумпязьбгчйхцжюшєїфщґ", "аеиоуюяіїєь", CYRILLIC_ODD),
  script("аеоинтрсвкдлпмзяъубгчцжйшщфхюь", "аеиоуъюя", CYRILLIC_ODD),
  script("аиоенрстјвдкумплзгбшчцњћжхљфђџќѓ", "аеиоу", CYRILLIC_ODD),
];

export const GREEK = [
  script("αοτιενρσηκπμςυλίάόέγδήωύχθώφβξζψϊΐϋ", "αοιεηυωίάόέήύώϊ", /ς(?=[ά-ώ])|[άέήίόύώ][α-ω]*[άέήίόύώ]/g),
];

export const HEBREW = [script("יוהלמרתאבנשעקדםחספכגטןצזףךץ", "", /[ךםןףץ](?=[א-ת])|[א-ת][כמנצ]$/g)];

export const ARABIC = [script("اليمورنتبدةسعفكقهحجأصشطخإزیىغضئثذءکپظآگؤچژ", "", /ة(?=[ء-ي])|^[ةىئؤ]/g)];

export const THAI = [
  script(
    "านรอ่กเงม้ัลียวดทิสตะบปคหแไพขืจใชุู์็ำโึถผซศณธญษฟภฐฉ๊ฮฝฤฎฏฒๆฯฑฆ๋ฬฌ",
    "",
    /(?<![ก-ฮ])[\u0e31\u0e34-\u0e3a\u0e47]|^[ะาำ\u0e48-\u0e4c]|[เ-ไ](?![ก-ฮ])|[ก-ฮ]{6}/g,
  ),
];
