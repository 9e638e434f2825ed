import { describe, onAbort } from "@procflow/iter/engine";
import { node } from "./builtins.js";
import type { Invocation } from "./invocation.js";
import { Family } from "./kill/family.js";
import { guard, unguard } from "./kill/parent-exit.js";
import { endedByItself, type Outcome, type ProcessStatus, toFailure, toStatus } from "./outcome.js";
import { launch } from "./spawn/launch.js";
import type { Input } from "./stdio/feed.js";
import { Output, type Producer, UNREAD_CAP } from "./stdio/output.js";
import { Stderr } from "./stdio/stderr.js";
import { LINGER, sleep, within } from "./timers.js";

/** How long, in milliseconds, a command whose output nobody wants may take to finish by itself. */
const GRACE = 250;
/** How long a reader that left then waits for it to die. One that ignores SIGTERM is killed later. */
const STOP_PATIENCE = 500;

/**
 * One run of one command.
 *
 *   start ──▶ exited: the child has gone and its input is closed
 *         ──▶ finished: its output has ended too, and nothing of it is left
 */
export class Execution implements Producer {
  readonly stdout: Output;
  readonly stderr: Stderr;
  pid: number | undefined = undefined;
  started = false;
  /** May be set until the start. */
  input: Input | undefined = undefined;
  /** Whether `result()` is the reader. It wants all of stderr, and a status in place of an error. */
  forResult = false;
  /** The stage that this one's output is piped to. */
  next: Execution | undefined = undefined;
  private readonly family: Family;
  private readonly outcome: Outcome = {};
  private exited!: Promise<void>;
  private finished!: Promise<void>;
  private over = false;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private ignoreAbort: (() => void) | undefined = undefined;
  private termination: Promise<void> | undefined = undefined;
  private stopping: Promise<void> | undefined = undefined;
  private statusPromise: Promise<ProcessStatus> | undefined = undefined;

  constructor(readonly invocation: Invocation) {
    this.family = new Family(invocation.settings.killTimeout);
    this.stdout = new Output("command's output", this);
    // Until somebody else reads the output, a late `result()` may still want all of stderr.
    const wanted = () => (this.forResult ? Infinity : this.stdout.state === "unread" ? UNREAD_CAP : 0);
    this.stderr = new Stderr(invocation.settings, wanted);
  }

  start(): void {
    if (this.started) return;
    this.started = true;
    this.exited = this.runUntilExit();
    this.finished = this.exited.then(() => this.cleanUp());
  }

  status(): Promise<ProcessStatus> {
    this.statusPromise ??= this.awaitStatus();
    return this.statusPromise;
  }

  async verdict(): Promise<void> {
    await this.finished;
    if (this.forResult) return;
    const handled = await this.stderr.handled;
    const failure = toFailure(this.invocation, this.outcome, () => this.stderr.tail()) ?? handled.failure;
    const { fnError } = this.invocation.settings;
    if (fnError && (failure || handled.data !== undefined))
      await fnError(failure?.error as Error, handled.data);
    else if (failure) throw failure.error;
  }

  printedAll(): boolean {
    return !this.termination && endedByItself(this.outcome);
  }

  /** The reader has gone: ends the command, unless it is about to finish. */
  stop(): Promise<void> | undefined {
    if (this.over) return undefined;
    this.start();
    this.stopping ??= this.dismissUnless(this.finished).then(async () => {
      await within(STOP_PATIENCE, this.finished);
    });
    return this.stopping;
  }

  /** The next stage has ended. As in a shell, one that wrote all it had is awaited, however long it takes. */
  async release(): Promise<void> {
    this.stdout.discard();
    await this.dismissUnless(this.stdout.closed);
    await this.verdict();
  }

  /** Ends the command at once, without that being a failure. */
  dismiss(): void {
    if (this.over) return;
    // An exit that came first still counts, and whoever reads on must hear that the output was cut short.
    const wanted = this.stdout.state !== "discarding";
    if (!this.outcome.exit && !this.termination && !wanted) this.outcome.interruption = "dismissed";
    this.stderr.muted = true;
    this.terminate("SIGTERM");
  }

  kill(signal: string): void {
    if (!Object.hasOwn(node.os.constants.signals, signal))
      throw new TypeError(
        `kill() needs the name of a signal, such as "SIGTERM", but got ${describe(signal)}.`,
      );
    this.start();
    if (this.over) return;
    if (!this.termination && (signal === "SIGTERM" || signal === "SIGKILL")) this.terminate(signal);
    else this.family.signal(signal as NodeJS.Signals);
  }

  private async runUntilExit(): Promise<void> {
    const { outcome, input } = this;
    try {
      outcome.exit = await this.spawn();
    } catch (error) {
      outcome.refusal = { error };
      this.stdout.cut();
    }
    this.stdout.childExited();
    this.stderr.childExited();
    if (this.termination || outcome.refusal) input?.abandon();
    outcome.input = await input?.finish();
  }

  private spawn(): Promise<Outcome["exit"]> {
    const { signal, timeout } = this.invocation.settings;
    const stdin = this.input?.prepare();
    let launched: ReturnType<typeof launch> | undefined;
    try {
      if (signal?.aborted) {
        this.outcome.interruption = "abort";
        throw signal.reason;
      }
      // Before the child exists, so that no signal can fall between the two.
      guard(this.family);
      launched = launch(this.invocation, stdin, this.family.environment);
    } finally {
      this.stdout.attach(launched?.stdout ?? []);
      this.stderr.attach(launched?.stderr ?? []);
    }
    const { child, exit } = launched;
    this.pid = child.pid;
    if (child.pid === undefined) return exit;
    this.family.adopt(child);
    if (timeout && timeout !== Infinity) this.timer = setTimeout(() => this.expire(), timeout);
    if (signal) this.ignoreAbort = onAbort(signal, () => this.interrupt("abort"));
    // The child keeps the parent alive, and after it, whoever waits for its output.
    this.timer?.unref?.();
    if (child.stdin) this.input?.connect(child.stdin);
    return exit;
  }

  private async cleanUp(): Promise<void> {
    await this.stdout.closed;
    this.over = true;
    clearTimeout(this.timer);
    this.ignoreAbort?.();
    await this.termination;
    await this.stderr.settle();
    await unguard(this.family);
  }

  private async awaitStatus(): Promise<ProcessStatus> {
    this.start();
    this.stdout.neverBlock();
    this.stderr.output?.neverBlock();
    await this.exited;
    // A background process may hold the output for ever, and the status is known without it.
    if (this.termination || (await within(LINGER, this.stdout.closed))) {
      await this.finished;
      const { failure } = await this.stderr.handled;
      if (failure) throw failure.error;
    }
    return toStatus(this.invocation, this.outcome);
  }

  private async dismissUnless(done: Promise<void>): Promise<void> {
    const finishing = Promise.race([done, this.stdout.flooded.then(() => this.dismiss())]);
    if (!(await within(GRACE, finishing))) this.dismiss();
  }

  private expire(): void {
    // The end of a lent pipe shows only when the next stage is done, which is not this command's time.
    const onlyLent = this.outcome.exit && this.stdout.state === "lent" && !this.stdout.isHeldOpen;
    if (!onlyLent || this.family.isAlive()) this.interrupt("timeout");
  }

  private interrupt(reason: "timeout" | "abort"): void {
    if (!this.termination) this.outcome.interruption = reason;
    this.terminate("SIGTERM");
  }

  private terminate(signal: NodeJS.Signals): void {
    if (this.outcome.exit) this.input?.abandon();
    this.termination ??= this.endFamily(signal);
  }

  private async endFamily(signal: NodeJS.Signals): Promise<void> {
    for (const pause of this.family.end(signal)) await sleep(pause);
    if (await within(LINGER, this.stdout.closed)) return;
    if (this.stdout.isHeldOpen) void this.next?.giveUpOnInput(this.outcome);
    this.stdout.cut();
  }

  /** The stage before was ended, but a process out of reach holds its pipe, so the input will never end. */
  private async giveUpOnInput({ interruption }: Outcome): Promise<void> {
    if ((await within(GRACE, this.exited)) || this.outcome.exit) return;
    // A timeout or abort is reported by that stage. After kill(), only this one's signal may tell of the loss.
    if (interruption && !this.termination) this.outcome.interruption = "dismissed";
    this.terminate("SIGTERM");
  }
}
