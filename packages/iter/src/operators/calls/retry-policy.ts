import { checkCount, checkDelay, checkFunction, checkOptions } from "../../engine/arguments/checks.js";
import type { Awaitable } from "../../engine/protocol/thenable.js";

const FIRST_DELAY_MS = 500;
const LONGEST_DELAY_MS = 30_000;

// biome-ignore lint/suspicious/noExplicitAny: as in Promise's catch
type Failure = any;

/** When and how often to try again after an error. */
export interface RetryOptions {
  /** How often to try in all. 3 by default. */
  attempts?: number;
  /**
   * Milliseconds between a failure and the next try. A function gets the number of the attempt that failed,
   * counted from 1, and may return undefined for the default. The default of the `retry` option starts at 500
   * and doubles up to 30,000, and up to half of it is taken off at random. The default of `retry()` is 0.
   */
  delay?: number | ((attempt: number, error: Failure) => Awaitable<number | undefined>);
  /** Whether an error is worth another try. By default every error is. */
  when?: (error: Failure) => unknown;
}

/** Decides whether a failure is followed by another try, and when. */
export class RetryPolicy {
  private readonly attempts: number;
  private readonly delay: RetryOptions["delay"];
  private readonly when: (error: unknown) => unknown;

  /** Throws for a bad option, and names `owner` as the place. */
  constructor(
    private readonly owner: string,
    options: RetryOptions,
    private readonly defaultDelay = backOff,
  ) {
    checkOptions(owner, options, ["attempts", "delay", "when"]);
    const { attempts = 3, delay, when = () => true } = options;
    checkCount(`${owner}: attempts`, attempts, 1);
    if (delay !== undefined && typeof delay !== "function") checkDelay(`${owner}: delay`, delay);
    checkFunction(`${owner}: when`, when);
    this.attempts = attempts;
    this.delay = delay;
    this.when = when;
  }

  /** The milliseconds to wait after `attempt` has failed. Rejects with `error` if that was the last try. */
  async delayAfter(attempt: number, error: unknown): Promise<number> {
    const { attempts, delay, when } = this;
    if (attempt >= attempts || !(await when(error))) throw error;
    const ms =
      (typeof delay === "function" ? await delay(attempt, error) : delay) ?? this.defaultDelay(attempt);
    try {
      checkDelay(`${this.owner}: the result of delay`, ms);
    } catch (refusal) {
      throw Object.assign(refusal as Error, { cause: error });
    }
    return ms;
  }
}

/** The random part keeps calls that failed together from all coming back together. */
function backOff(attempt: number): number {
  const longest = Math.min(LONGEST_DELAY_MS, FIRST_DELAY_MS * 2 ** (attempt - 1));
  return Math.round(longest * (1 - Math.random() / 2));
}
