import { tests } from "@procflow/config/vitest";

export default tests();
