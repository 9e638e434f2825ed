/** How many bytes it takes to recognise any of the formats below. */
export const SIGNATURE_BYTES = 4;

const SIGNATURES: Record<string, number[]> = {
  gzip: [0x1f, 0x8b],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
  xz: [0xfd, 0x37, 0x7a, 0x58],
  bzip2: [0x42, 0x5a, 0x68],
  zip: [0x50, 0x4b, 0x03, 0x04],
};

/** What to tell a user who reads compressed bytes as text. Undefined if `start` shows no compression. */
export function compressionAdvice(start: Uint8Array): string | undefined {
  const name = Object.keys(SIGNATURES).find((format) =>
    SIGNATURES[format]?.every((byte, at) => start[at] === byte),
  );
  if (!name) return undefined;
  const remedy = name === "gzip" ? "Put transform(gunzip) before this step." : "Decompress them first.";
  return `The bytes are compressed with ${name}. ${remedy}`;
}
