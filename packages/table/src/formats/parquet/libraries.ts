// The libraries are loaded with `import()`, so that they stay outside a bundle that never meets Parquet.
import { platform } from "#platform";

/** The parts of hyparquet that decode a file. */
export type Decoders = Awaited<ReturnType<typeof loadDecoders>>;

/** The parts of hyparquet-writer that encode one. */
export type Encoders = typeof import("hyparquet-writer/src/bytewriter.js") &
  typeof import("hyparquet-writer/src/metadata.js") &
  typeof import("hyparquet-writer/src/datapage.js") &
  typeof import("hyparquet-writer/src/encoding.js") &
  typeof import("hyparquet-writer/src/snappy.js");

export async function loadDecoders() {
  const [metadata, column, page, plain, delta, encoding, alp, crc32] = await Promise.all([
    import("hyparquet/src/metadata.js"),
    import("hyparquet/src/column.js"),
    import("hyparquet/src/datapage.js"),
    import("hyparquet/src/plain.js"),
    import("hyparquet/src/delta.js"),
    import("hyparquet/src/encoding.js"),
    import("hyparquet/src/alp.js"),
    platform.loadCrc32?.(),
  ]);
  return { ...metadata, ...column, ...page, ...plain, ...delta, ...encoding, ...alp, crc32 };
}

/** Every codec but Snappy, which hyparquet has itself. */
export async function loadCompressors() {
  return (await import("hyparquet-compressors")).compressors;
}

export async function loadEncoders(): Promise<Encoders> {
  const [bytes, metadata, page, encoding, snappy] = await Promise.all([
    import("hyparquet-writer/src/bytewriter.js"),
    import("hyparquet-writer/src/metadata.js"),
    import("hyparquet-writer/src/datapage.js"),
    import("hyparquet-writer/src/encoding.js"),
    import("hyparquet-writer/src/snappy.js"),
  ]);
  return { ...bytes, ...metadata, ...page, ...encoding, ...snappy };
}
