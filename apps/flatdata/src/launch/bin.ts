#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE_FILE, compileBundle } from "./bundle.js";

const isNode = !("deno" in process.versions || "bun" in process.versions);

compileBundle(__dirname, isNode ? readCache() : undefined).run(require);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(join(__dirname, CACHE_FILE));
  } catch {
    // It only saves time.
    return undefined;
  }
}
