// The codes and reasons are zlib's, so that one handler serves Node and browsers.

export function cutShort(): Error {
  return gzipError(
    "Z_BUF_ERROR",
    "The gzip data is cut short (unexpected end of file). Get a complete copy.",
  );
}

export function damaged(reason: string): Error {
  return gzipError("Z_DATA_ERROR", `The gzip data is damaged (${reason}). Get a sound copy.`);
}

/** For bytes at `offset` that should start a member and do not. */
export function notGzip(offset: number): Error {
  const message =
    offset === 0
      ? "The data is not gzip (incorrect header check). Read it without gunzip."
      : `The gzip data is followed by something else at byte offset ${offset} (incorrect header check). ` +
        "Cut the input there, or get a sound copy.";
  return gzipError("Z_DATA_ERROR", message);
}

function gzipError(code: "Z_BUF_ERROR" | "Z_DATA_ERROR", message: string): Error {
  return Object.assign(new Error(message), { code, errno: code === "Z_BUF_ERROR" ? -5 : -3 });
}
