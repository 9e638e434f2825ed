/** How messages name a path or a URL. A query or a password is left out, as it may be a secret. */
export function nameOf(file: string | URL): string {
  if (typeof file === "string") return file;
  if (file.protocol !== "file:") return file.origin === "null" ? file.protocol : file.origin + file.pathname;
  return file.pathname.replace(/(%[\da-f]{2})+/gi, (escaped) => {
    const bytes = escaped.slice(1).split("%");
    return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => Number.parseInt(byte, 16)));
  });
}
