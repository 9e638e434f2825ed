const CODES = ["damaged-archive", "cut-archive", "unsupported-archive"] as const;

/** An error about compressed data, and not about the table in it. */
export function unpackError(code: (typeof CODES)[number], message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** Those of gzip have the codes of zlib. */
export function isUnpackError(error: unknown): error is Error & { code: string } {
  const { code } = Object(error);
  return error instanceof Error && (CODES.includes(code) || String(code).startsWith("Z_"));
}

export function damaged(what: string, reason: string): Error {
  return unpackError("damaged-archive", `The ${what} is damaged (${reason}). Get a sound copy.`);
}

export function cutShort(what: string): Error {
  return unpackError("cut-archive", `The ${what} is cut short. Get a complete copy.`);
}

/** The same error, with the name of its file. */
export function inFile(error: Error, file: string | undefined): Error {
  if (file === undefined) return error;
  return Object.assign(new Error(`${file}: ${error.message}`), error, { file });
}
