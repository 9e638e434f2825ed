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

/** Whether this is what `parse` throws at an async rule. */
export function gaveUpWaiting(error: unknown): boolean {
  return error instanceof Error && !("issues" in error) && error.message.includes("during synchronous parse");
}

function definitionOf(schema: unknown): Definition | undefined {
  const { _zod, _def } = Object(schema) as { _zod?: { def: Definition }; _def?: Definition };
  return _zod?.def ?? _def;
}
