import { tests } from "@procflow/config/vitest";

export default tests({
  typecheck: { enabled: true, include: ["test/**/*.test-d.ts"], tsconfig: "test/tsconfig.json" },
});
