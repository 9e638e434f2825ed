import { library, oneSharedChunk } from "@procflow/config/tsup";

const entry = { index: "src/index.ts", table: "src/table.ts", internal: "src/internal.ts" };

export default library(
  { ...entry, "platform-node": "src/platform/node.ts", "platform-web": "src/platform/web.ts" },
  { esbuildPlugins: [oneSharedChunk(entry)], dts: { entry } },
);
