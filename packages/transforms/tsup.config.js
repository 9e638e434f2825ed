import { library } from "@procflow/config/tsup";

export default library({ index: "src/index.ts", table: "src/table.ts", internal: "src/internal.ts" });
