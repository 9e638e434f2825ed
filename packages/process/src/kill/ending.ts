import { describe } from "@procflow/iter/engine";
import { renderCommand } from "../errors/render.js";
import type { Execution } from "../execution.js";
import { isSignal } from "../options.js";
import { LINGER, sleep, within } from "../timers.js";
import type { Family } from "./family.js";

/** How long, in milliseconds, a command whose output nobody wants may take to finish by itself. */
const GRACE = 250;
/** How long the news of a child's exit may take, once every signal has been sent. */
const EXIT_PATIENCE = 500;

/** The ways in which a command is ended before its time, and what each means for its outcome. */
export class Ending {
  /** Set once the command is being ended by force. Resolves when nothing of it is left. */
  termination: Promise<void> | undefined = undefined;
  /** Whether the command has served its purpose, so that ending it is no failure. */
  expendable = false;
  /** Whether the program asked for the end, which therefore is no news to it. */
  requested = false;
  private stopping: Promise<void> | undefined = undefined;
  private markUnkillable!: () => void;
  /** Resolves if this command, or an earlier stage of its pipeline, has outlived SIGKILL. */
  private readonly unkillable = new Promise<void>((resolve) => {
    this.markUnkillable = resolve;
  });

  constructor(
    private readonly run: Execution,
    private readonly family: Family,
  ) {}

  /** The reader has gone: ends the command, unless it is about to finish. Resolves when nothing of it is left. */
  stop(): Promise<void> | undefined {
    const { run } = this;
    // After a kill, descendants may still be shutting down when the child has gone.
    if (run.over) return this.termination;
    run.start();
    this.requested = true;
    this.stopping ??= this.dismissUnless(run.finished).then(() =>
      Promise.race([run.finished, this.unkillable]),
    );
    return this.stopping;
  }

  /** The next stage has ended. As in a shell, one that wrote all it had is left to finish, however long it takes. */
  release(): Promise<void> {
    this.run.stdout.discard();
    return this.dismissUnless(this.run.stdout.closed);
  }

  /** Ends the command at once, without that being a failure. */
  dismiss(): void {
    const { run } = this;
    if (run.over) return;
    // Whoever reads on, or waits for the end, must hear that the command was cut short.
    if (this.expendable || (run.stdout.state === "discarding" && !run.awaited)) this.excuse();
    run.stderr.muted = true;
    this.terminate();
  }

  kill(signal: string = this.family.killSignal): void {
    if (!isSignal(signal))
      throw new TypeError(
        `kill() needs the name of a signal, such as "SIGTERM", but got ${describe(signal)}.`,
      );
    this.run.start();
    if (this.run.over) return;
    const final = signal === this.family.killSignal || signal === "SIGTERM" || signal === "SIGKILL";
    if (final || signal === "SIGINT") {
      this.requested = true;
      if (this.expendable) this.excuse();
    }
    if (final && !this.termination) this.terminate(signal);
    else this.family.signal(signal);
  }

  expire(): void {
    const { outcome, stdout } = this.run;
    // The end of a lent pipe shows only when the next stage is done, which is not this command's time.
    const onlyLent = outcome.exit && stdout.state === "lent" && !stdout.isHeldOpen;
    if (!onlyLent || this.family.isAlive()) this.interrupt("timeout");
  }

  interrupt(reason: "timeout" | "abort"): void {
    if (!this.termination) this.run.outcome.interruption = reason;
    this.terminate();
  }

  /** An exit or an ending that came first still counts. */
  private excuse(): void {
    if (!this.run.outcome.exit && !this.termination) this.run.outcome.interruption = "dismissed";
  }

  private async dismissUnless(done: Promise<void>): Promise<void> {
    const finishing = Promise.race([done, this.run.stdout.flooded.then(() => this.dismiss())]);
    if (!(await within(GRACE, finishing))) this.dismiss();
  }

  private terminate(signal = this.family.killSignal): void {
    if (this.run.outcome.exit) this.run.input?.abandon();
    this.termination ??= this.endFamily(signal);
  }

  private async endFamily(signal: NodeJS.Signals): Promise<void> {
    const { stdout, outcome } = this.run;
    for (const pause of this.family.end(signal)) await sleep(pause);
    if (this.family.childPid !== undefined) void this.giveUpOnChild();
    if (await within(LINGER, stdout.closed)) return;
    if (stdout.isHeldOpen) void this.run.next?.ending.giveUpOnInput(outcome.interruption !== undefined);
    stdout.cut();
  }

  /** A child that runs as another user, as under sudo, cannot be ended. Waiting for it could take for ever. */
  private async giveUpOnChild(): Promise<void> {
    const { run } = this;
    if ((await within(EXIT_PATIENCE, run.exited)) || run.outcome.exit) return;
    process.emitWarning(
      `Process ${run.pid} could not be ended, and is still running: ${renderCommand(run.invocation.command)}`,
      { code: "PROCFLOW_STILL_RUNNING" },
    );
    for (let stage: Execution | undefined = run; stage; stage = stage.next) stage.ending.markUnkillable();
  }

  /** The stage before was ended, but a process out of reach holds its pipe, so the input will never end. */
  private async giveUpOnInput(reported: boolean): Promise<void> {
    if ((await within(GRACE, this.run.exited)) || this.run.outcome.exit) return;
    // A timeout or abort is reported by that stage. After kill(), only this one's signal may tell of the loss.
    if (reported) this.excuse();
    this.terminate();
  }
}
