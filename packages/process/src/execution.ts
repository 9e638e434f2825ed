import type { ChildProcess } from "node:child_process";
import { onAbort } from "@procflow/iter/engine";
import type { ProcessError } from "./errors/classes.js";
import { noOutput, type Tails, toFailure, withCause } from "./errors/failure.js";
import { renderCommand } from "./errors/render.js";
import { warnIfReaderMissed, warnIfUnheard, watchDelivery } from "./errors/unheard.js";
import type { Invocation } from "./invocation.js";
import { Ending } from "./kill/ending.js";
import { Family } from "./kill/family.js";
import { inForeground } from "./kill/foreground.js";
import { childrenChanged, guard, unguard } from "./kill/parent-exit.js";
import {
  type Exit,
  endedByItself,
  type Failure,
  type Outcome,
  type ProcessStatus,
  toStatus,
} from "./outcome.js";
import { type Launched, launch } from "./spawn/launch.js";
import { interceptors, type StandIn } from "./spawn/stand-in.js";
import type { Input } from "./stdio/feed.js";
import { Output, UNREAD_CAP } from "./stdio/output.js";
import { Printed } from "./stdio/printed.js";
import type { Producer } from "./stdio/producer.js";
import { Stderr, writeToStderr } from "./stdio/stderr.js";
import { clearTimeout, LINGER, setTimeout, within } from "./timers.js";

/**
 * One run of one command.
 *
 *   start ──▶ exited: the child has gone and its input is closed
 *         ──▶ finished: its output has ended too, and nothing of it is left
 */
export class Execution implements Producer {
  readonly stdout: Output;
  readonly stderr: Stderr;
  readonly printed = new Printed();
  readonly ending: Ending;
  readonly outcome: Outcome = {};
  /** The error for a reader, if the command has no output to read. */
  readonly absence: Error | undefined;
  started = false;
  exited!: Promise<void>;
  finished!: Promise<void>;
  /** Whether the output has ended after the exit, which leaves nothing to stop. */
  over = false;
  /** May be set until the start. */
  input: Input | undefined = undefined;
  /** The stage that this one's output is piped to. */
  next: Execution | undefined = undefined;
  /** Whether `result()` is the reader. It wants all of stderr, and a status in place of an error. */
  forResult = false;
  /** Whether the command itself is awaited, as only one from `$` can be. */
  awaited = false;
  /** How many would hear of a failure, besides a reader of the output. */
  listeners = 0;
  private readonly family: Family;
  private readonly standIn: StandIn | undefined;
  private child: ChildProcess | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private ignoreAbort: (() => void) | undefined = undefined;
  private statusPromise: Promise<ProcessStatus> | undefined = undefined;
  private verdictPromise: Promise<void> | undefined = undefined;

  constructor(readonly invocation: Invocation) {
    const { settings } = invocation;
    // Chosen now, as the fakes may have been restored by the time that the command starts.
    this.standIn = interceptors().at(-1)?.(invocation.command);
    this.family = new Family(settings.killTimeout, undefined, settings.killSignal);
    this.ending = new Ending(this, this.family);
    this.absence = settings.stdout === "piped" ? undefined : noOutput(invocation);
    this.stdout = new Output("command's output", this, (chunk) => this.printed.observe(chunk));
    // Until somebody else reads the output, a late `result()` may still want all of stderr.
    const wanted = () => (this.forResult ? Infinity : this.stdout.state === "unread" ? UNREAD_CAP : 0);
    this.stderr = new Stderr(settings, wanted);
  }

  get pid(): number | undefined {
    return this.child?.pid;
  }

  start(): void {
    if (this.started) return;
    this.started = true;
    this.exited = this.runUntilExit();
    this.finished = this.exited.then(() => this.cleanUp());
    void this.exited.then(() => warnIfUnheard(this));
  }

  status(): Promise<ProcessStatus> {
    this.statusPromise ??= this.awaitStatus();
    return this.statusPromise;
  }

  verdict(): Promise<void> {
    this.verdictPromise ??= this.awaitVerdict();
    return this.verdictPromise;
  }

  printedAll(): boolean {
    return !this.ending.termination && endedByItself(this.outcome);
  }

  stop(): Promise<void> | undefined {
    return this.ending.stop();
  }

  readerLeft(): void {
    void warnIfReaderMissed(this);
  }

  tails(): Tails {
    return { stdout: this.printed.tail(), stderr: this.stderr.tail() };
  }

  private async runUntilExit(): Promise<void> {
    const { outcome, input } = this;
    try {
      const exit = await this.spawn();
      const signal = exit.code === 1 ? this.family.forcedBy : undefined;
      outcome.exit = signal ? { code: null, signal } : exit;
      childrenChanged();
    } catch (error) {
      outcome.refusal = { error };
      this.stdout.cut();
    }
    this.stdout.childExited();
    this.stderr.childExited();
    if (this.ending.termination || outcome.refusal) input?.abandon();
    outcome.input = await input?.finish();
  }

  private spawn(): Promise<Exit> {
    const { command, settings } = this.invocation;
    const { signal, timeout, detached } = settings;
    const stdin = this.input?.prepare();
    let launched: Launched | undefined;
    try {
      if (signal?.aborted) {
        this.outcome.interruption = "abort";
        throw signal.reason;
      }
      if (settings.verbose) writeToStderr(`${this.input ? "|" : "$"} ${renderCommand(command)}\n`);
      // Before the child exists, so that no signal can fall between the two.
      if (!detached && !this.standIn) guard(this.family);
      launched = this.standIn?.(settings, stdin) ?? launch(this.invocation, stdin, this.family.environment);
    } finally {
      this.stdout.attach(launched?.stdout ?? []);
      this.stderr.attach(launched?.stderr ?? []);
    }
    const { child, exit } = launched;
    if (child && child.pid === undefined) return exit;
    this.child = child;
    if (child) this.family.adopt(child, launched.outputName);
    this.family.onSignal = launched.signal;
    childrenChanged();
    if (timeout && timeout !== Infinity) this.timer = setTimeout(() => this.ending.expire(), timeout);
    if (signal) this.ignoreAbort = onAbort(signal, () => this.ending.interrupt("abort"));
    // The child keeps the parent alive, and after it, whoever waits for its output.
    this.timer?.unref?.();
    if (detached) child?.unref();
    if (launched.stdin) this.input?.connect(launched.stdin);
    return settings.foreground && !detached ? inForeground(exit) : exit;
  }

  private async cleanUp(): Promise<void> {
    await this.stdout.closed;
    this.over = true;
    clearTimeout(this.timer);
    this.ignoreAbort?.();
    await this.ending.termination;
    await this.stderr.settle();
    await unguard(this.family);
  }

  /** Somebody waits for the end, so even a detached child keeps the parent alive. */
  private attend(): void {
    this.listeners++;
    this.start();
    if (this.invocation.settings.detached) this.child?.ref();
  }

  private async awaitVerdict(): Promise<void> {
    this.attend();
    await this.finished;
    if (this.forResult) return;
    const handled = await this.stderr.handled;
    const failure = this.failure(handled.failure);
    const { fnError } = this.invocation.settings;
    if (fnError && (failure || handled.data !== undefined))
      await fnError(failure?.error as Error, handled.data);
    else if (failure) throw watchDelivery(failure.error, this);
  }

  private async awaitStatus(): Promise<ProcessStatus> {
    this.attend();
    this.stdout.neverBlock();
    this.stderr.output?.neverBlock();
    await this.exited;
    let thrown: Failure | undefined;
    // A background process may hold the output for ever, and the status is known without it.
    if (this.ending.termination || (await within(LINGER, this.stdout.closed))) {
      await this.finished;
      thrown = (await this.stderr.handled).failure;
    }
    const status = toStatus(this.invocation.settings, this.outcome);
    if (thrown || !status) throw this.failure(thrown)?.error;
    return status;
  }

  /** `thrown` is the failure of `fnStderr`. */
  failure(thrown?: Failure): Failure | undefined {
    const own = toFailure(this.invocation, this.outcome, () => this.tails());
    if (!own || !thrown) return own ?? thrown;
    // An abort is answered with its reason, whatever else went wrong.
    if (this.outcome.interruption === "abort") return own;
    return { error: withCause(thrown.error, own.error as ProcessError) };
  }
}
