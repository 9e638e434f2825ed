import type { ChildProcess } from "node:child_process";
import { node } from "../builtins.js";
import { type Entry, type ProcessTable, systemTable } from "./process-table.js";

/** Lists the marks of the commands that a process descends from, so that nested programs keep ours. */
const VARIABLE = "PROCFLOW_LINEAGE";
/** How long to wait for a process that SIGKILL does not end, such as one stuck in the kernel. */
const KILL_PATIENCE = 1000;
const MAX_POLL = 50;

let count = 0;

/**
 * A child and its descendants. They share the parent's process group, so each is signalled by its id,
 * and only with proof of descent: a chain of parents up to a member, or for an orphan, the mark that it
 * inherited in its environment. An orphan that has left the session and let go of stdout is a daemon,
 * which others may rely on, and is left alone.
 */
export class Family {
  private readonly mark = `[${process.pid}.${count++}.${Math.random().toString(36).slice(2)}]`;
  private child: ChildProcess | undefined = undefined;
  private known: Entry[] = [];

  constructor(
    private readonly killTimeout: number,
    private readonly table: ProcessTable = systemTable,
  ) {}

  /** What to add to the child's environment. */
  get environment(): Record<string, string> {
    return { [VARIABLE]: `${process.env[VARIABLE] ?? ""}${this.mark}` };
  }

  adopt(child: ChildProcess): void {
    this.child = child;
  }

  isAlive(): boolean {
    return this.find().length > 0;
  }

  signal(signal: NodeJS.Signals): void {
    this.send(this.find(), signal);
  }

  /**
   * Ends every member, by SIGKILL after `killTimeout`. Yields the milliseconds to wait before each next
   * step, so that it can be driven with timers or, while the parent exits, without.
   */
  *end(signal: NodeJS.Signals): Generator<number, void> {
    const deadline = performance.now() + this.killTimeout;
    let members = this.find();
    const told = new Set(members.map(({ pid }) => pid));
    this.send(members, signal);
    // One empty look is no proof: a process shows no environment in the middle of an exec.
    for (let pause = 1, emptyLooks = 0; emptyLooks < 2; pause = Math.min(pause * 2, MAX_POLL)) {
      yield members.length > 0 ? pause : 2;
      members = this.find();
      emptyLooks = members.length === 0 ? emptyLooks + 1 : 0;
      const overdue = performance.now() - deadline;
      if (overdue > 0) this.send(members, "SIGKILL");
      if (overdue > KILL_PATIENCE) return;
      // Started just as its parent was ended. A newcomer whose parent lives may be that one's clean-up.
      const missed = members.filter(
        ({ pid, parent }) => !told.has(pid) && !members.some((m) => m.pid === parent),
      );
      for (const { pid } of missed) told.add(pid);
      this.send(missed, signal);
    }
  }

  /** The child's id, for as long as it cannot have been given to another process. */
  private get childPid(): number | undefined {
    const { child } = this;
    return child?.exitCode === null && child.signalCode === null ? child.pid : undefined;
  }

  /** The living members, parents first, so that a shell is gone before it can start its next command. */
  private find(): Entry[] {
    const { childPid } = this;
    const all = process.platform === "win32" ? [] : this.table.list();
    const self = all.find(({ pid }) => pid === process.pid);
    if (self === undefined)
      return childPid && trySignal(childPid, 0)
        ? [{ pid: childPid, parent: process.pid, session: 0, started: 0 }]
        : [];

    const reapers = lineOfParents(self, all);
    const isMarkedOrphan = ({ pid, parent, session, started }: Entry) =>
      reapers.has(parent) &&
      !reapers.has(pid) &&
      started >= self.started &&
      (session === self.session || this.table.writesToPipe(pid)) &&
      this.table.carries(pid, this.mark);
    const members = new Set(
      all.filter(
        (entry) =>
          (entry.pid === childPid && entry.parent === self.pid) ||
          this.known.some(({ pid, started }) => pid === entry.pid && started === entry.started) ||
          isMarkedOrphan(entry),
      ),
    );
    for (const member of members)
      for (const entry of all)
        if (entry.parent === member.pid && entry.started >= member.started) members.add(entry);
    this.known = [...members];
    return this.known;
  }

  private send(members: Entry[], signal: NodeJS.Signals): void {
    for (const { pid } of members) {
      if (process.platform === "win32") killTree(pid);
      trySignal(pid, signal);
    }
  }
}

/** False for a process that has gone meanwhile, or runs as another user. Signal 0 only asks. */
function trySignal(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    process.kill(pid, signal);
    return true;
  } catch {
    return false;
  }
}

/** Windows has no signals, and knows the tree itself. */
function killTree(pid: number): void {
  const taskkill = `${process.env.SystemRoot}\\System32\\taskkill.exe`;
  node.childProcess.spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"], {
    stdio: "ignore",
    windowsHide: true,
  });
}

/** The processes that can become an orphan's parent: init and our ancestors, and we ourselves if we are init. */
function lineOfParents(self: Entry, all: Entry[]): Set<number> {
  const line = new Set([1, self.parent]);
  for (const pid of line) line.add(all.find((entry) => entry.pid === pid)?.parent ?? 1);
  return line;
}
