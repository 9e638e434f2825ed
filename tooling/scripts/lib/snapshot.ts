import { $, fs, glob, path } from "zx";
import { ROOT } from "./workspace.js";

/** Copies the checkout's sources, uncommitted changes included, to a new git repository in `folder`. */
export async function snapshot(folder: string): Promise<void> {
  const ignore = [".git", "**/node_modules"];
  for (const file of await glob("**", { cwd: ROOT, dot: true, gitignore: true, ignore })) {
    await fs.copy(path.join(ROOT, file), path.join(folder, file)).catch((error: NodeJS.ErrnoException) => {
      // A build that runs alongside makes files that last a moment.
      if (error.code !== "ENOENT") throw error;
    });
  }

  // Inside a git hook, these variables would point the commands at the real repository.
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...env } = process.env;
  const shell = $({ cwd: folder, env, quiet: true });
  const settings = ["user.name=snapshot", "user.email=", "commit.gpgsign=false", "core.hooksPath=/dev/null"];
  await shell`git init --initial-branch=main && git add --all`;
  await shell`git ${settings.flatMap((setting) => ["-c", setting])} commit --message=Snapshot`;
}
