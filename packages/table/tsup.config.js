import { library, oneSharedChunk } from "@procflow/config/tsup";

const entry = { index: "src/index.ts", internal: "src/internal.ts", "internal-node": "src/internal-node.ts" };
const untyped = {
  "table-worker": "src/table-worker.ts",
  "platform-node": "src/platform/node.ts",
  "platform-web": "src/platform/web.ts",
};

export default library(
  { ...entry, ...untyped },
  {
    esbuildPlugins: [oneSharedChunk([entry.index, entry.internal], [untyped["table-worker"]])],
    dts: { entry },
  },
);
