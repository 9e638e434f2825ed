import type { Output } from "@procflow/iter/files";
import type { Compression } from "@procflow/transforms/internal";

/** The same output, behind the compression if there is one. The output is discarded if that cannot start. */
export async function compressed(
  output: Output,
  compression: Compression | undefined,
  name = "",
): Promise<Output> {
  try {
    return (await compression?.packInto?.(output, name)) ?? output;
  } catch (error) {
    await output.discard();
    throw error;
  }
}

/** A web stream as an output. It is closed on success, and aborted on failure. */
export function streamOutput(stream: WritableStream<Uint8Array>): Output {
  const writer = stream.getWriter();
  return {
    // The stream may keep a chunk, and the caller reuses its buffer.
    write: (bytes) => writer.write(new Uint8Array(bytes)),
    commit: () => writer.close(),
    // A stream that cannot be aborted has failed already, and the caller has that error.
    discard: () => writer.abort().catch(() => {}),
  };
}
