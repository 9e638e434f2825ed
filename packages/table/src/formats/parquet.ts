import type { TableFormat } from "./format.js";

export const parquet: TableFormat = {
  name: "parquet",
  extensions: ["parquet", "parq", "pq"],
  summary: "Apache Parquet",
  readOptions: [],
  writeOptions: [],
  isBinary: true,
  signature: "PAR1",
  async read(file, _options, services) {
    const { openParquet } = await import("./parquet/reader.js");
    return openParquet(file, services);
  },
  async write(shape, _options, services) {
    const { ParquetWriter } = await import("./parquet/writer.js");
    return new ParquetWriter(shape, services);
  },
};
