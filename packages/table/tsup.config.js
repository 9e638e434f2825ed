import { library } from "@procflow/config/tsup";

export default library({ internal: "src/internal.ts" });
