// node map-to-json.js <file>
import { readTable, writeTable } from "@procflow/transforms";

const objects = readTable(process.argv[2] as string).map((row) => ({ ...row }));
await writeTable(objects, "/dev/stdout", { format: "json" });
