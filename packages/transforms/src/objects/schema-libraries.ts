// Zod's `parse` starts an async rule, drops its promise and throws. The rule would then run twice, and its
// rejection would end the process. Only a schema without rules of the user's is sure to have none that waits.

/** Of Zod 4, then of Zod 3. */
const KINDS_WITH_CODE = new Set<unknown>([
  ...["custom", "transform", "promise", "lazy"],
  ...["ZodEffects", "ZodPromise", "ZodLazy"],
]);

type Definition = Record<string, unknown>;

/** Whether this is a Zod schema with a refinement or a transform anywhere in it. */
export function mayWait(schema: unknown): boolean {
  const first = definitionOf(schema);
  const definitions = new Set(first && [first]);
  for (const definition of definitions) {
    const { type, check, typeName, transform, shape } = definition;
    if (transform || [type, check, typeName].some((kind) => KINDS_WITH_CODE.has(kind))) return true;
    // A default is left out, as asking for it runs the user's function.
    const parts = Object.keys(definition).flatMap((key) => (key === "defaultValue" ? [] : definition[key]));
    for (const part of [...parts, ...Object.values(typeof shape === "function" ? shape() : (shape ?? {}))]) {
      const inner = definitionOf(part);
      if (inner) definitions.add(inner);
    }
  }
  return false;
}

/** Whether a schema threw this error because it has a rule that waits, and not because of the value. */
export function gaveUpWaiting(schema: unknown, value: unknown, error: unknown): boolean {
  if (!(error instanceof Error) || "issues" in error) return false;
  // Zod and Yup give these errors no code.
  if (/during (a )?synchronous (parse|validate)/.test(error.message)) return true;
  // In an object, Zod 4 trips over the promise of a transform. Only a run that may wait tells that from a user's TypeError.
  const { _zod } = Object(schema) as { _zod?: { run(payload: object, context: object): unknown } };
  if (!_zod || !(error instanceof TypeError)) return false;
  try {
    const result = _zod.run({ value, issues: [] }, { async: true });
    // The caller reports that it cannot wait, whatever the rule finds.
    if (result instanceof Promise) result.catch(() => {});
    return result instanceof Promise;
  } catch {
    // It fails again, so the error is the user's own.
    return false;
  }
}

interface YupSchema {
  validateSync(value: unknown, options: object): unknown;
}

interface YupError {
  message: string;
  path?: string;
  inner?: YupError[];
}

/** As a Standard Schema, Yup always answers with a promise. It has a method of its own that does not. */
export function isYupSchema(schema: unknown): schema is YupSchema {
  return Object(schema).__isYupSchema__ === true;
}

/** The result of a Yup schema, in the form that a Standard Schema gives. */
export function validateYupNow(schema: YupSchema, value: unknown): object {
  try {
    return { value: schema.validateSync(value, { abortEarly: false }) };
  } catch (error) {
    const { inner } = Object(error) as YupError;
    if (!inner) throw error;
    const faults = inner.length > 0 ? inner : [error as YupError];
    // Yup writes a key that has a dot in it as `["a.b"]`.
    const stepsOf = (path: string) =>
      path.startsWith('["') ? [path.slice(2, path.indexOf('"]'))] : path.split(".");
    return {
      issues: faults.map(({ message, path }) => ({ message, path: path ? stepsOf(path) : undefined })),
    };
  }
}

function definitionOf(schema: unknown): Definition | undefined {
  const { _zod, _def } = Object(schema) as { _zod?: { def: Definition }; _def?: Definition };
  return _zod?.def ?? _def;
}
