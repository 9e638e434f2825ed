import { library, oneSharedChunk } from "@procflow/config/tsup";

const entry = { index: "src/index.ts", internal: "src/internal.ts", "internal-node": "src/internal-node.ts" };
const platforms = { "platform-node": "src/platform/node.ts", "platform-web": "src/platform/web.ts" };

export default [
  library(
    { ...entry, ...platforms },
    {
      esbuildPlugins: [oneSharedChunk([entry.index, entry.internal])],
      dts: { entry },
      clean: ["!table-worker.js"],
    },
  ),
  // The worker has its own copy of the little that it needs. The shared file leads to the code that starts workers,
  // and webpack warns of such a circle.
  library({ "table-worker": "src/table-worker.ts" }, { dts: false, clean: false, splitting: false }),
];
