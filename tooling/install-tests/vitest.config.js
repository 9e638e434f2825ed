import { tests } from "@procflow/config/vitest";

// The limits allow for downloads on a machine whose caches are empty.
export default tests({ globalSetup: "test/pack.ts", testTimeout: 600_000, hookTimeout: 600_000 });
