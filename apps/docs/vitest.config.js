import { tests } from "@procflow/config/vitest";

export default tests({ hookTimeout: 180_000, maxConcurrency: 2 });
