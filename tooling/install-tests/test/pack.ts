import { packTarballs } from "@procflow/scripts/tarballs";
import { fs, os, path } from "zx";

/** Packs once for all the suites, into a folder outside the checkout where they also make their projects. */
export default async function pack({ provide }) {
  const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "procflow-installs-"));
  provide("scratch", scratch);
  provide("tarballs", await packTarballs(path.join(scratch, "tarballs")));
  return () => fs.remove(scratch);
}
