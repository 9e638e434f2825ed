import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";

/** A running process. Ids are reused, so only `pid` and `started` together name one. */
export interface Entry {
  pid: number;
  parent: number;
  /** Its session, or its process group where the system does not tell the session. */
  session: number;
  /** Whether it began a session, as a daemon does. */
  leader: boolean;
  /** When it started, in a unit that only serves for comparing. */
  started: number;
}

/** A view of the system's processes. Whatever cannot be read counts as absent. */
export interface ProcessTable {
  /** The processes that have not exited. */
  list(): Entry[];
  /** Whether a process was started with `text` in its environment. */
  carries(pid: number, text: string): boolean;
  /** Whether it has a file open, by the name that `nameOutput` gave. */
  holds(pid: number, file: string): boolean;
}

/** Linux. */
export const procTable: ProcessTable = {
  list: () =>
    // The /proc of another pid namespace has other processes under the same ids.
    orElse([], () => (readlinkSync("/proc/self") === String(process.pid) ? readdirSync("/proc") : []))
      .filter((name) => /^\d+$/.test(name))
      .flatMap((name) => {
        const stat = orElse("", () => readFileSync(`/proc/${name}/stat`, "utf8"));
        // The fields follow the program's name, which may itself hold spaces and brackets.
        const [state, parent, , session, ...rest] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
        const [threads, started] = [Number(rest[13]), Number(rest[15])];
        // A process whose main thread has ended shows as a zombie, while its other threads run on.
        if (!state || state === "X" || (state === "Z" && threads <= 1)) return [];
        return {
          pid: Number(name),
          parent: Number(parent),
          session: Number(session),
          leader: session === name,
          started,
        };
      }),
  carries: (pid, text) => orElse(false, () => readFileSync(`/proc/${pid}/environ`).includes(text)),
  holds: (pid, file) =>
    orElse([], () => readdirSync(`/proc/${pid}/fd`)).some(
      (fd) => orElse("", () => readlinkSync(`/proc/${pid}/fd/${fd}`)) === file,
    ),
};

/** macOS and the BSDs. */
export const psTable: ProcessTable = {
  list: () =>
    ps("-A", ...["pid", "ppid", "pgid", "stat", "lstart"].flatMap((column) => ["-o", `${column}=`]))
      .split("\n")
      .flatMap((line) => {
        const [pid, parent, group, state, ...date] = line.trim().split(/\s+/);
        if (!state || state.startsWith("Z")) return [];
        return {
          pid: Number(pid),
          parent: Number(parent),
          session: Number(group),
          leader: state.includes("s"),
          started: Date.parse(date.join(" ")),
        };
      }),
  carries: (pid, text) => ps("eww", "-o", "command=", "-p", String(pid)).includes(text),
  holds: () => false,
};

export const systemTable: ProcessTable = process.platform === "linux" ? procTable : psTable;

function ps(...args: string[]): string {
  const env = { PATH: "/bin:/usr/bin", LC_ALL: "C", TZ: "UTC" };
  return orElse("", () =>
    execFileSync("ps", args, {
      env,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "ignore"],
      maxBuffer: 2 ** 26,
    }),
  );
}

function orElse<T>(fallback: T, read: () => T): T {
  try {
    return read();
  } catch {
    // The process has gone, or is another user's.
    return fallback;
  }
}
