import { describe } from "@procflow/iter/engine";
import { isTemplate } from "../invocation.js";
import { isRecord, type RunOptions, runSettings } from "../options.js";
import { createPromise, type ProcessPromise } from "./process-promise.js";
import { parseTemplate, type TemplateValue } from "./template.js";

/** The type of `$`. */
export interface Dollar {
  /** Runs the command of a template. */
  (template: TemplateStringsArray, ...values: TemplateValue[]): ProcessPromise;
  /** Gives a `$` with these defaults, on top of its own. */
  <S>(options: RunOptions<S>): Dollar;
}

/**
 * Runs a command that can be awaited: `` await $`git add ${files}` ``. No shell is involved. The text is split
 * at white space, and quotes group words. A value is one argument, and an array is several.
 *
 * Shell operators, comments, a second command and bad values throw here. A command that fails throws a
 * `ProcessError` to whoever awaits or reads it.
 */
export const $: Dollar = /* @__PURE__ */ withDefaults({ preferLocal: true });

function withDefaults(defaults: RunOptions): Dollar {
  function $(first: unknown, ...values: unknown[]): ProcessPromise | Dollar {
    if (isTemplate(first)) return createPromise(parseTemplate(runSettings(defaults), first, values, $));
    if (!isRecord(first) || values.length > 0)
      throw new TypeError(
        `$ takes a template or options, as in $({ cwd })\`git status\`, but got ${describe(first)}` +
          `${values.length > 0 ? " and more" : ""}. For separate words, put an array in the template.`,
      );
    return withDefaults(combine(defaults, first));
  }
  return $ as Dollar;
}

function combine(defaults: RunOptions, options: RunOptions): RunOptions {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const combined = { ...defaults, ...given };
  // A bad option throws where it was written, and not at the first command.
  runSettings(combined);
  return { ...combined, env: { ...defaults.env, ...options.env } };
}
