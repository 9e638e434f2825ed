import { gzipInto } from "@procflow/iter/files";
import type { Platform } from "./platform.js";

export const platform: Platform = { gzipInto };
