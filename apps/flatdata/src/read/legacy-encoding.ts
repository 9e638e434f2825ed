import { isAscii, isUtf8 } from "node:buffer";
import { asBuffer } from "../io/chunks.js";

const WESTERN = "windows-1252";
const LATIN = [WESTERN, "windows-1250", "windows-1254", "iso-8859-2"];
const SAMPLE_CHARACTERS = 1 << 15;
/** Below this confidence, and within this lead over Western text, chardet is guessing from too little. */
const LEAST_CONFIDENCE = 20;
const LEAST_LEAD = 10;

/** The likeliest encoding of bytes that are not UTF-8. Undefined if they are UTF-8 with a few faults. */
export async function likeliestEncoding(bytes: Uint8Array): Promise<string | undefined> {
  const pieces = piecesBeyondAscii(bytes);
  if (pieces.filter((piece) => isUtf8(piece)).length * 2 > pieces.length) return undefined;
  const sample = Buffer.concat(pieces);
  if (isAscii(sample)) return WESTERN;

  const { analyse } = await import("chardet");
  const candidates = analyse(sample).flatMap(({ name, confidence }) => {
    const label = labelIfItDecodes(name, sample);
    return label ? [{ label, confidence }] : [];
  });
  const otherScript = isOtherScript(sample) && candidates.find(({ label }) => !LATIN.includes(label));
  if (otherScript) return otherScript.label;
  const [best] = candidates;
  if (!best) return WESTERN;
  const western = candidates.find(({ label }) => label === WESTERN)?.confidence ?? 0;
  const isClear = best.confidence >= Math.max(LEAST_CONFIDENCE, western + LEAST_LEAD);
  return isClear || !labelIfItDecodes(WESTERN, sample) ? best.label : WESTERN;
}

/** Only these fields say anything about the encoding, and numbers would drown them out. */
function piecesBeyondAscii(bytes: Uint8Array): Buffer[] {
  const pieces: Buffer[] = [];
  let length = 0;
  // These separators lie below 0x30, or like ";" are never the second byte of a character.
  for (const [field] of asBuffer(bytes)
    .toString("latin1")
    .matchAll(/[^\t\n\r",;]{1,4096}/g)) {
    if (!/[\x80-\xff]/.test(field)) continue;
    pieces.push(Buffer.from(`${field} `, "latin1"));
    length += field.length;
    if (length > SAMPLE_CHARACTERS) break;
  }
  return pieces;
}

/** Accented Latin letters stand among plain ones. In other scripts, whole words lie beyond ASCII. */
function isOtherScript(sample: Buffer): boolean {
  const text = sample.toString("latin1");
  const count = (pattern: RegExp) => text.match(pattern)?.join("").length ?? 0;
  return count(/[\x80-\xff]{3,}/g) * 2 > count(/[\x80-\xffa-z]+/gi);
}

function labelIfItDecodes(name: string, sample: Uint8Array): string | undefined {
  if (/^utf/i.test(name)) return undefined;
  try {
    const decoder = new TextDecoder(name, { fatal: true });
    // Text does not hold C1 controls: they are what a wrong code page makes of letters.
    return /[\x80-\x9f]/.test(decoder.decode(sample, { stream: true })) ? undefined : decoder.encoding;
  } catch {
    // Either the bytes are not in this encoding, or we could not read it anyway.
    return undefined;
  }
}
