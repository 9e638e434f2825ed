import type { Awaitable } from "../../engine/protocol/thenable.js";
import { type Rate, RateLimit } from "./rate-limit.js";
import type { RetryPolicy } from "./retry-policy.js";

/** Makes the calls of one pass under a retry policy and a rate limit, until it is stopped. */
export class Attempts {
  private readonly rateLimit: RateLimit | undefined;
  /** Ends one wait, for a retry or for the rate limit. */
  private readonly waits = new Set<(reason: unknown) => void>();
  private stopped: { reason: unknown } | undefined = undefined;

  constructor(
    private readonly policy: RetryPolicy | undefined,
    rate?: Rate,
  ) {
    this.rateLimit = rate && new RateLimit(rate);
  }

  /** The result of the first try that succeeds, or the error of the last. */
  async run<R>(call: () => Awaitable<R>): Promise<R> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.inTurn(call);
      } catch (error) {
        if (!this.policy || this.stopped) throw error;
        await this.pause(await this.policy.delayAfter(attempt, error));
      }
    }
  }

  /** Starts no more tries, and rejects the calls that wait for one. Running calls go on. */
  stop(reason: unknown): void {
    this.stopped ??= { reason };
    this.rateLimit?.stop();
    for (const end of this.waits) end(reason);
    this.waits.clear();
  }

  private inTurn<R>(call: () => Awaitable<R>): Awaitable<R> {
    const { rateLimit } = this;
    if (this.stopped) throw this.stopped.reason;
    if (!rateLimit) return call();
    return new Promise((resolve, reject) => {
      this.waits.add(reject);
      rateLimit.schedule(() => {
        this.waits.delete(reject);
        try {
          resolve(call());
        } catch (error) {
          reject(error);
        }
      });
    });
  }

  private pause(ms: number): Promise<void> {
    if (this.stopped) throw this.stopped.reason;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waits.delete(end);
        resolve();
      }, ms);
      const end = (reason: unknown) => {
        clearTimeout(timer);
        reject(reason);
      };
      this.waits.add(end);
    });
  }
}
