// Reads a sample in each encoding, and asks in which it makes the likeliest text of some language.
import * as alphabets from "./alphabets.js";
import { japanese, korean, simplifiedChinese, traditionalChinese } from "./ideographs.js";
import { loadDecoders, loadVote, type OpenDecoder, type Vote } from "./libraries.js";
import { signWordCost } from "./signs.js";
import { isMostlyUtf8, SAMPLE_BYTES, sampleWords, toSample } from "./words.js";

/** An encoding, and a word of the text as it reads there. */
export interface DecodedWord {
  encoding: string;
  word: string;
}

export interface EncodingGuess extends DecodedWord {
  /** Encodings that are nearly as likely, and give another text. */
  rivals: DecodedWord[];
}

/** Undefined for bytes that are UTF-8, perhaps with a few faults. `isCut` says that more follow them. */
export type Guesser = (bytes: Uint8Array, isCut: boolean) => EncodingGuess | undefined;

/** An encoding, its languages, and the bits that it starts behind for being less common. */
type Candidate = [encoding: string, languages: readonly alphabets.Language[], handicap: number];

/** An encoding within this many bits of the best is a rival. */
const CLOSE = 5;
const MOST_RIVALS = 2;
/** The bits that chardet's full confidence is worth. It knows the plain letters around the others. */
const VOTE_BITS = 12;

/** The likeliest encoding of some bytes from a text. Undefined if they are UTF-8, perhaps with a few faults. */
export async function guessEncoding(bytes: Uint8Array): Promise<EncodingGuess | undefined> {
  return (await loadGuesser(await loadDecoders()))(bytes, bytes.length > SAMPLE_BYTES);
}

/** A sentence on a guess, and one on its rivals. */
export function describeGuess({ encoding, word, rivals, byte }: EncodingGuess & { byte?: number }): string {
  const guess = `Reading the text as ${encoding}${byte === undefined ? "" : `, guessed from byte ${byte} on`}.`;
  if (rivals.length === 0) return guess;
  const show = (text: string) => JSON.stringify(text.replace(/\p{C}/gu, "\ufffd"));
  const others = rivals.map((rival) => `${show(rival.word)} in ${rival.encoding}`);
  return `${guess} The choice is close: ${show(word)} would be ${others.join(", or ")}.`;
}

export async function loadGuesser(open: OpenDecoder): Promise<Guesser> {
  const vote = await loadVote();
  return (bytes, isCut) => {
    const words = sampleWords(bytes, isCut);
    return isMostlyUtf8(words) ? undefined : choose(toSample(words.keys()), open, vote);
  };
}

function choose(sample: Uint8Array, open: OpenDecoder, vote: Vote): EncodingGuess {
  const read = (encoding: string) => open(encoding).decode(sample).split(" ").slice(0, -1);
  // chardet goes by letters, so its vote on mere signs is noise.
  const isAllSigns = read("windows-1252").every((word) => signWordCost(word, true) !== undefined);
  const votes = isAllSigns ? new Map<string, number>() : vote(sample);
  const readings = candidates(open).map(([encoding, languages, handicap]) => {
    const words = read(encoding);
    const asSigns = words.map((word) => signWordCost(word, isAllSigns));
    const least = Math.min(
      ...languages.map((cost) => words.reduce((sum, word, at) => sum + (asSigns[at] ?? cost(word)), 0)),
    );
    const confidence = votes.get(encoding) ?? votes.get(ALSO_AS[encoding] ?? "") ?? 0;
    return { encoding, words, cost: least + handicap - (confidence / 100) * VOTE_BITS };
  });
  readings.sort((a, b) => a.cost - b.cost);
  const best = readings[0] as (typeof readings)[number];
  const texts = new Set([best.words.join()]);
  const rivals = readings.filter(({ words, cost }) => {
    const isNew = cost < best.cost + CLOSE && !texts.has(words.join());
    texts.add(words.join());
    return isNew;
  });
  const shown = Math.max(
    0,
    best.words.findIndex((word, index) => word !== rivals[0]?.words[index]),
  );
  const show = ({ encoding, words }: typeof best) => ({
    encoding,
    word: [...(words[shown] ?? "")].slice(0, 24).join(""),
  });
  const telling = rivals.filter(({ words }) => words[shown] !== best.words[shown]);
  return { ...show(best), rivals: telling.slice(0, MOST_RIVALS).map(show) };
}

/** chardet names the ISO twin of a Windows code page, unless it sees a byte that only Windows uses. */
const ALSO_AS: Record<string, string> = {
  "windows-1252": "iso-8859-1",
  "windows-1250": "iso-8859-2",
  "iso-8859-2": "windows-1250",
  "windows-1253": "iso-8859-7",
  "windows-1254": "iso-8859-9",
  "windows-1255": "iso-8859-8",
};

let known: Candidate[] | undefined;

function candidates(open: OpenDecoder): Candidate[] {
  const { WESTERN, CENTRAL, CYRILLIC, GREEK, ARABIC } = alphabets;
  known ??= [
    ["windows-1252", WESTERN, 0],
    ["windows-1250", CENTRAL, 4],
    ["iso-8859-2", CENTRAL, 6],
    ["windows-1254", alphabets.TURKISH, 5],
    ["windows-1257", alphabets.BALTIC, 8],
    ["macintosh", WESTERN, 8],
    ["windows-1251", CYRILLIC, 2],
    ["koi8-r", CYRILLIC, 6],
    ["koi8-u", CYRILLIC, 8],
    ["ibm866", CYRILLIC, 6],
    ["iso-8859-5", CYRILLIC, 9],
    ["windows-1253", GREEK, 6],
    ["iso-8859-7", GREEK, 7],
    ["windows-1255", alphabets.HEBREW, 7],
    ["windows-1256", ARABIC, 6],
    ["iso-8859-6", ARABIC, 11],
    ["windows-874", alphabets.THAI, 7],
    ["shift_jis", [japanese(open)], 2],
    ["euc-jp", [japanese(open)], 5],
    ["euc-kr", [korean(open)], 3],
    ["gb18030", [simplifiedChinese(open)], 3],
    ["big5", [traditionalChinese(open)], 4],
  ];
  return known;
}
