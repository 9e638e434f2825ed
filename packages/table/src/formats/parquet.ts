import type { TableFormat } from "./format.js";

export const PARQUET: TableFormat = {
  name: "parquet",
  extensions: ["parquet", "parq", "pq"],
  summary: "Apache Parquet",
  isBinary: true,
  needsNames: true,
  writtenAs: "csv",
  signature: "PAR1",
  async read(file, _options, services) {
    const { openParquet } = await import("./parquet/reader.js");
    return openParquet(file, services);
  },
  async write(shape, _options, services) {
    const { createParquetWriter } = await import("./parquet/writer.js");
    return createParquetWriter(shape, services);
  },
};
