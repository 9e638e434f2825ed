// One small CSV string to an array of rows, from scratch each time.

export async function procflow({ text }: { text: string }) {
  const { parseCsv } = await import("@procflow/transforms");
  return () => parseCsv(text);
}

export async function udsv({ text }: { text: string }) {
  const { inferSchema, initParser } = await import("udsv");
  return () => initParser(Object.assign(inferSchema(text), { skip: 0 })).stringArrs(text);
}

export async function papaParse({ text }: { text: string }) {
  const { default: Papa } = await import("papaparse");
  return () => Papa.parse(text, { delimiter: "," }).data;
}
