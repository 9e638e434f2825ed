import type { Output } from "@procflow/iter/files";

/** What differs between Node and browsers. It is loaded only when it is needed. */
export interface Platform {
  gzipInto(output: Output): Output;
}
