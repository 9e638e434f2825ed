import type { ChildProcess } from "node:child_process";
import { spawnSync } from "node:child_process";
import { now } from "../timers.js";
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
 * inherited in its environment. A descendant that has left the session and does not hold the child's stdout
 * is a daemon, which others may rely on, and is left alone.
 */
export class Family {
  /** Set once the event loop has stopped for good. No child is reaped then, so only the table tells of its end. */
  parentIsExiting = false;
  /** On Windows, the signal that the child was ended for. The system only shows exit code 1. */
  forcedBy: NodeJS.Signals | undefined = undefined;
  /** Gets the signals of a faked command, which has no process. */
  onSignal: ((signal: NodeJS.Signals) => void) | undefined = undefined;
  private readonly mark = `[${process.pid}.${count++}.${Math.random().toString(36).slice(2)}]`;
  private child: ChildProcess | undefined = undefined;
  private output: string | undefined = undefined;
  private known: Entry[] = [];

  constructor(
    readonly killTimeout: number,
    private readonly table: ProcessTable = systemTable,
    readonly killSignal: NodeJS.Signals = "SIGTERM",
  ) {}

  /** What to add to the child's environment. */
  get environment(): Record<string, string> {
    return { [VARIABLE]: `${process.env[VARIABLE] ?? ""}${this.mark}` };
  }

  /** The child's id, for as long as it cannot have been given to another process. */
  get childPid(): number | undefined {
    const { child } = this;
    return child?.exitCode === null && child.signalCode === null ? child.pid : undefined;
  }

  /** `output` is the table's name for the child's stdout. */
  adopt(child: ChildProcess, output?: string): void {
    this.child = child;
    this.output = output;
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
    const deadline = now() + this.killTimeout;
    let members = this.find(true);
    const told = new Set(members.map(({ pid }) => pid));
    this.send(members, signal);
    // One empty look is no proof: a process shows no environment in the middle of an exec.
    for (let pause = 1, emptyLooks = 0; emptyLooks < 2; pause = Math.min(pause * 2, MAX_POLL)) {
      yield members.length > 0 ? pause : 2;
      members = this.find();
      emptyLooks = members.length === 0 ? emptyLooks + 1 : 0;
      const overdue = now() - deadline;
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

  /**
   * The living members, parents first, so that a shell is gone before it can start its next command.
   * A child that is not yet reaped is one even if the table does not show it, since a table can be blind.
   */
  private find(evenUnlisted = !this.parentIsExiting): Entry[] {
    const all = process.platform === "win32" ? [] : this.table.list();
    // A mock of `spawn` makes up an id, which may belong to a process that is not ours.
    if (all.some(({ pid, parent }) => pid === this.childPid && parent !== process.pid))
      this.child = undefined;
    const { childPid } = this;
    const self = all.find(({ pid }) => pid === process.pid);
    this.known = self ? this.membersAmong(all, self) : [];
    const unlisted = childPid && !this.known.some(({ pid }) => pid === childPid);
    if (!unlisted || !(evenUnlisted || !self) || !trySignal(childPid, 0)) return this.known;
    return [{ pid: childPid, parent: process.pid, session: 0, leader: false, started: 0 }, ...this.known];
  }

  private membersAmong(all: Entry[], self: Entry): Entry[] {
    const { childPid, output } = this;
    const reapers = lineOfParents(self, all);
    const holdsOutput = (pid: number) => output !== undefined && this.table.holds(pid, output);
    const isMarkedOrphan = ({ pid, parent, session, started }: Entry) =>
      reapers.has(parent) &&
      !reapers.has(pid) &&
      started >= self.started &&
      this.table.carries(pid, this.mark) &&
      (session === self.session || session === this.child?.pid || holdsOutput(pid));
    const isKnown = (entry: Entry) =>
      this.known.some(
        ({ pid, started, session }) =>
          pid === entry.pid && started === entry.started && session === entry.session,
      );
    const members = new Set(
      all.filter((entry) => entry.pid === childPid || isKnown(entry) || isMarkedOrphan(entry)),
    );
    for (const member of members)
      for (const entry of all)
        if (entry.parent === member.pid && entry.started >= member.started)
          if (!entry.leader || holdsOutput(entry.pid)) members.add(entry);
    return [...members];
  }

  private send(members: Entry[], signal: NodeJS.Signals): void {
    this.onSignal?.(signal);
    for (const { pid } of members) {
      if (process.platform === "win32") {
        this.forcedBy ??= signal;
        killTree(pid);
      }
      trySignal(pid, process.platform === "win32" ? "SIGKILL" : signal);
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
  spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"], {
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
