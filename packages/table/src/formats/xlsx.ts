import type { TableFormat } from "./format.js";

export const XLSX: TableFormat = {
  name: "xlsx",
  extensions: ["xlsx"],
  summary: "an Excel workbook",
  isBinary: true,
  needsNames: true,
  writtenAs: "csv",
  signature: "PK\x03\x04",
  async recognise(file) {
    const { isWorkbook } = await import("./xlsx/archive.js");
    return isWorkbook(file);
  },
  async read(file, options, services) {
    const { openXlsx } = await import("./xlsx/reader.js");
    return openXlsx(file, options, services);
  },
  async write(shape, _options, services) {
    const { XlsxWriter } = await import("./xlsx/writer.js");
    return new XlsxWriter(shape, services);
  },
};
