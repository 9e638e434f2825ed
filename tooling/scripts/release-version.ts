// Applies the changesets to this checkout. Use it in place of `changeset version`.
import { applyChangesets } from "./lib/versions.js";

await applyChangesets();
console.log("The versions and changelogs are updated. Review them with `git diff`.");
