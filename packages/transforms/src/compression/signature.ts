/** Stands for any byte in a signature. */
export const ANY = "\uffff";

/** Whether `start` begins with these Latin-1 characters. Undefined while it is too short to tell. */
export function startsWith(start: Uint8Array, signature: string, ended: boolean): boolean | undefined {
  const length = Math.min(start.length, signature.length);
  for (let at = 0; at < length; at++) {
    if (start[at] !== signature.charCodeAt(at) && signature[at] !== ANY) return false;
  }
  return length === signature.length || (ended ? false : undefined);
}

/** As `startsWith`, for any of several signatures. */
export function startsWithAny(
  start: Uint8Array,
  signatures: readonly string[],
  ended: boolean,
): boolean | undefined {
  let answer: false | undefined = false;
  for (const signature of signatures) {
    const matches = startsWith(start, signature, ended);
    if (matches) return true;
    if (matches === undefined) answer = undefined;
  }
  return answer;
}

export function opensGzip(start: Uint8Array, ended: boolean): boolean | undefined {
  if (startsWith(start, "\x1f\x8b\x08", false) === false) return false;
  if (start.length < 8) return ended ? start.length >= 2 : undefined;
  // The length of a long lazyrow can spell the signature. A field count follows it, where gzip has a time.
  const view = new DataView(start.buffer, start.byteOffset, 8);
  const count = view.getUint32(4, true);
  return count === 0 || count >= view.getUint32(0, true) / 4;
}

/** A frame, or the frame without content that pzstd puts first. */
const ZSTD_STARTS = ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"];

export function opensZstd(start: Uint8Array, ended: boolean): boolean | undefined {
  return startsWithAny(start, ZSTD_STARTS, ended);
}

/** An entry, or the end of an archive that has none. */
const ZIP_STARTS = ["PK\x03\x04", "PK\x05\x06"];

export function opensZip(start: Uint8Array, ended: boolean): boolean | undefined {
  return startsWithAny(start, ZIP_STARTS, ended);
}

const TAR_NAME_BYTES = 100;
const TAR_MARK_AT = 257;

/** A tar archive starts with a name that is padded with zeros. No table does, so no row has to wait. */
export function opensTar(start: Uint8Array, ended: boolean): boolean | undefined {
  const length = Math.min(start.length, TAR_NAME_BYTES);
  let at = 0;
  // A value of JSON is a row without any line end after it.
  if (start[0] === 0x7b || start[0] === 0x5b || start[0] === 0x22) return false;
  while (at < length && (start[at] as number) >= 0x20) at++;
  while (at > 0 && at < length && start[at] === 0) at++;
  if (at < length) return false;
  for (; at < start.length && at < TAR_MARK_AT; at++)
    if (start[at] === 0x0a || start[at] === 0x0d) return false;
  return startsWith(start.subarray(TAR_MARK_AT), "ustar", ended);
}
