import { describe } from "@procflow/iter/engine";
import { ProcessError, TimeoutError } from "./errors/classes.js";
import { withOrigin } from "./errors/failure.js";
import { renderCommand, renderStderr } from "./errors/render.js";
import type { Execution } from "./execution.js";
import { checkWaitForOptions, type WaitForOptions } from "./options.js";
import { within } from "./timers.js";

/** A text that a line holds, a pattern that it matches, or a test that it passes. */
export type LineMatcher = string | RegExp | ((line: string) => unknown);

/** Throws for a bad argument, and for a command whose output does not come our way. */
export function waitForLine(
  execution: Execution,
  matcher: LineMatcher,
  options: WaitForOptions,
): Promise<string> {
  const test = toTest(matcher);
  checkWaitForOptions(options);
  if (execution.invocation.settings.stdout !== "piped")
    throw new TypeError(
      "waitFor() cannot see the output of a command that is detached or has inherited stdout. " +
        "Remove the option, or call waitFor() before you await the command.",
    );
  if (execution.stdout.state === "lent")
    throw new TypeError("waitFor() cannot see output that was piped on. Call it on the last stage.");
  const search = execution.printed.watch(execution.stdout).search(test);
  execution.start();
  const outcome = foundOrFailed(execution, search.found, matcher, options).finally(search.cancel);
  return execution.stdout.watchedUntil(outcome);
}

async function foundOrFailed(
  execution: Execution,
  found: Promise<string | undefined>,
  matcher: LineMatcher,
  { timeout }: WaitForOptions,
): Promise<string> {
  const lineOrEnd = found.then(async (line) => line ?? void (await execution.verdict()));
  // While this waits, it is the one to hear of a failure.
  execution.listeners++;
  try {
    const settled = lineOrEnd.catch(() => {});
    const inTime = !timeout || timeout === Infinity || (await within(timeout, settled));
    if (!inTime) throw notPrinted(execution, matcher, TimeoutError, `ran for ${timeout} ms`);
    const line = await lineOrEnd;
    if (line === undefined) throw notPrinted(execution, matcher, ProcessError, "ended");
    execution.ending.expendable = true;
    return line;
  } finally {
    execution.listeners--;
  }
}

function toTest(matcher: LineMatcher): (line: string) => unknown {
  if (typeof matcher === "string") return (line) => line.includes(matcher);
  if (typeof matcher === "function") return (line) => matcher(line);
  // `search` ignores the lastIndex of a global pattern. The tag also fits one from another realm.
  if (Object.prototype.toString.call(matcher) === "[object RegExp]")
    return (line) => line.search(matcher) >= 0;
  throw new TypeError(`waitFor() needs a string, a RegExp or a function, but got ${describe(matcher)}.`);
}

function notPrinted(
  execution: Execution,
  matcher: LineMatcher,
  Class: typeof ProcessError,
  what: string,
): Error {
  const { command, origin } = execution.invocation;
  const tails = execution.tails();
  const isTest = typeof matcher === "function";
  const wanted = isTest
    ? "that passes the test"
    : `with ${typeof matcher === "string" ? describe(matcher) : matcher}`;
  const onStderr = !isTest && tails.stderr.split(/\r?\n/).some(toTest(matcher));
  const advice = onStderr
    ? '\nIt printed one on stderr. Use the option stderr: "merge" to search that too.'
    : "";
  const message = `Command ${what} without a line ${wanted}: ${renderCommand(command)}${renderStderr(tails.stderr || tails.stdout)}${advice}`;
  return withOrigin(new Class(message, { command, ...tails }), origin);
}
