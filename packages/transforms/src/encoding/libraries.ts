/** Decodes a stream. What is invalid becomes U+FFFD. */
export interface StreamDecoder {
  readonly encoding: string;
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

export type OpenDecoder = (label: string) => StreamDecoder;

/** Gives decoders with the whole of the WHATWG tables. In a browser those are its own. */
export async function loadDecoders(): Promise<OpenDecoder> {
  const { TextDecoder } = await import("@exodus/bytes/encoding-browser.js");
  return (label) => new TextDecoder(label) as StreamDecoder;
}

/** How sure chardet is of each encoding, from 0 to 100, by the letter sequences of the languages that it knows. */
export type Vote = (sample: Uint8Array) => Map<string, number>;

export async function loadVote(): Promise<Vote> {
  const { analyse } = await import("chardet");
  return (sample) => new Map(analyse(sample).map(({ name, confidence }) => [name.toLowerCase(), confidence]));
}
