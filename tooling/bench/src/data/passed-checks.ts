import { createHash } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Gives what `check` gives, or true at once if a check of the same `facts` has passed before. */
export type Remember = (facts: unknown[], check: () => Promise<boolean>) => Promise<boolean>;

/** Keeps in `folder` which checks have passed. They count only while `version` stays the same. */
export function rememberIn(folder: string, version: string): Remember {
  return async (facts, check) => {
    const mark = join(folder, createHash("sha1").update(version).update(JSON.stringify(facts)).digest("hex"));
    if (existsSync(mark)) return true;
    if (!(await check())) return false;
    mkdirSync(folder, { recursive: true });
    writeFileSync(mark, "");
    return true;
  };
}
