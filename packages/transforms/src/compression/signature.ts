/** Whether `start` begins with these Latin-1 characters. Undefined while it is too short to tell. */
export function startsWith(start: Uint8Array, signature: string, ended: boolean): boolean | undefined {
  const length = Math.min(start.length, signature.length);
  for (let at = 0; at < length; at++) if (start[at] !== signature.charCodeAt(at)) return false;
  return length === signature.length || (ended ? false : undefined);
}
