import { tests } from "@procflow/config/vitest";

// The limits allow for the download of node.exe, and for Wine's first start.
export default tests({ testTimeout: 300_000, hookTimeout: 600_000 });
