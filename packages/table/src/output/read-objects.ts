import { Enumerable } from "@procflow/iter";
import { createSource, OPEN, type Source, toSource } from "@procflow/iter/engine";
import { applySchema } from "@procflow/transforms/internal";
import type { Plan } from "../plan/plan.js";
import { Pass } from "../run/pass.js";
import { objectsIn } from "./objects.js";

type SchemaOptions = Partial<Parameters<typeof applySchema>[0]>;

/**
 * The objects of a plan that only reads, after its schema if it has one. Where the content of its one input proves to
 * be text, the reader of text makes them.
 */
export function objectsRead(plan: Plan, { schema, sampleSize, onError }: SchemaOptions): Source<unknown> {
  const validate = schema && applySchema({ schema, sampleSize, onError });
  const fromCells = (pass: Pass) =>
    validate ? validate(objectsIn(pass, (value, place) => ({ value, ...place }))) : objectsIn(pass);
  return createSource((sink) => {
    const pass = new Pass(plan);
    if (!plan.operators) return toSource(fromCells(pass))[OPEN](sink);
    const choose = async () => (await pass.asObjects("loop")) ?? fromCells(pass);
    return new Enumerable([pass])
      .flatMap(choose)
      .finalize(() => pass.close())
      [OPEN](sink);
  });
}
