import { createSource, failedFlow } from "@procflow/iter/engine";
import { TEXT_FORMATS } from "../formats/text-formats.js";
import { nameOf } from "./name.js";
import type { TableSource } from "./source.js";

/** The body of a reply, with what its headers say of it. Reading fails unless the body is the whole table. */
export function responseSource(response: Response): TableSource {
  const { status, url, headers, body } = response;
  const name = url ? nameOf(new URL(url)) : undefined;
  const refusal = refusalOf(response);
  if (refusal) {
    // A body that is not going to be read would hold its connection. That of a part stays for the advice.
    if (!response.ok) body?.cancel().catch(() => {});
    const error = Object.assign(new Error(name ? `${name}: ${refusal}` : refusal), { status });
    return { bytes: createSource((sink) => failedFlow(sink, error)) };
  }
  // The length of an encoded body is not that of the bytes which fetch gives.
  const length = headers.has("content-encoding") ? null : headers.get("content-length");
  const type = headers.get("content-type")?.toLowerCase() ?? "";
  const mediaType = type.replace(/\s*;.*/, "");
  return {
    name,
    bytes: body ?? [],
    size: () => (length === null ? undefined : Number(length)),
    declaredFormat: TEXT_FORMATS.find(({ mediaTypes }) => mediaTypes.includes(mediaType))?.name,
    charset: charsetOf(type),
  };
}

function refusalOf({ ok, status, statusText, headers }: Response): string | undefined {
  const answer = `The server answered ${`${status} ${statusText}`.trim()}`;
  if (!ok) return `${answer}, and not with a table.`;
  if (status !== 206) return undefined;
  const [, last, size] = /^bytes 0-(\d+)\/(\d+)$/i.exec(headers.get("content-range") ?? "") ?? [];
  if (Number(last) + 1 === Number(size)) return undefined;
  return `${answer}, with only a part of the file. Fetch it without a Range header. To read just this part, pass response.body.`;
}

function charsetOf(contentType: string): string | undefined {
  const label = /;\s*charset\s*=\s*"?([\w:.-]+)/.exec(contentType)?.[1];
  try {
    return new TextDecoder(label).encoding === "utf-8" ? undefined : label;
  } catch {
    // Servers also write labels such as "binary". Text that is not UTF-8 then fails with advice on `encoding`.
    return undefined;
  }
}
