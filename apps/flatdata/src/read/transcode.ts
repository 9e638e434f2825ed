import { isAscii } from "node:buffer";
import { sniff } from "@procflow/transforms";
import { type Chunks, peek } from "../io/chunks.js";
import type { Job } from "../job.js";
import { InputError } from "../report/errors.js";
import { likeliestEncoding } from "./legacy-encoding.js";

const EVIDENCE_BYTES = 1 << 16;

/**
 * Turns text in `encoding` into UTF-8. Text with a byte-order mark passes, as the readers obey that. For
 * "auto", the choice waits for the first bytes that are not ASCII, however late they come.
 */
export async function* toUnicode(input: Chunks, encoding: string, tell: Job["tell"]): Chunks {
  const { head, chunks } = await peek(input, (head) => head.length >= 4);
  if (/^(fffe|feff|efbbbf)/.test(head.toString("hex", 0, 3))) return yield* chunks;
  if (encoding !== "auto") return yield* transcode(chunks, encoding, 0);
  if (head.subarray(0, 4).includes(0)) return yield* chunks;

  const iterator = chunks[Symbol.asyncIterator]();
  let offset = 0;
  let next = await iterator.next();
  for (; !next.done && isAscii(next.value); next = await iterator.next()) {
    offset += next.value.length;
    yield next.value;
  }
  if (next.done) return;

  const first: Uint8Array = next.value;
  const start = first.findIndex((byte) => byte >= 0x80);
  yield first.subarray(0, start);
  offset += start;
  async function* remainder() {
    yield first.subarray(start);
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  const rest = await peek(remainder(), (head) => head.length >= EVIDENCE_BYTES);
  const evidence = rest.head.subarray(0, EVIDENCE_BYTES);
  const label = isUtf8Text(evidence) ? undefined : await likeliestEncoding(evidence);
  if (label === undefined) return yield* rest.chunks;
  tell(`Reading the text as ${label}, guessed from byte ${offset + 1} on. --encoding sets another.`);
  yield* transcode(rest.chunks, label, offset);
}

/** A sample that is full may end inside a character. */
function isUtf8Text(evidence: Buffer): boolean {
  const whole = evidence.length < EVIDENCE_BYTES ? Buffer.concat([evidence, Buffer.from("\n")]) : evidence;
  return sniff(whole).encoding === "utf-8";
}

async function* transcode(chunks: Chunks, encoding: string, start: number): Chunks {
  if (encoding === "utf-8") return yield* chunks;
  const decoder = new TextDecoder(encoding, { fatal: true });
  let offset = start;
  const decode = (chunk?: Uint8Array) => {
    try {
      // Without `stream`, Node 20 decodes windows-1252 as Latin-1.
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      // The decoder's only complaint is invalid bytes, and it does not say where.
      const place = chunk ? `in bytes ${offset + 1} to ${offset + chunk.length}` : "at the end";
      throw new InputError(`Invalid ${encoding} text ${place}. Name the right --encoding.`);
    }
  };
  for await (const chunk of chunks) {
    yield decode(chunk);
    offset += chunk.length;
  }
  yield decode();
}
