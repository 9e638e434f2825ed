import { type AnyIterable, type ItemOf, isAsyncIterable, toSource } from "./engine/adapters/to-source.js";
import { checkFunction } from "./engine/arguments/checks.js";
import type { WholeItems } from "./engine/protocol/marks.js";
import { applyStep } from "./engine/stages/apply-step.js";

type Step<In, Out> = (input: In) => Out;
type Start<S> = S extends WholeItems<infer Row> ? WholeItems<Row> : AsyncIterable<ItemOf<S>>;
type Result<R> = R extends AsyncIterator<infer T> ? AsyncIterable<T> : R;

/**
 * Passes `source` through each step in turn, and gives what the last returns: an async iterable, or a
 * terminal's promise. Throws if the source is not iterable or a step is not a function.
 */
export function pipe<S extends AnyIterable<unknown>>(source: S): Start<S>;
export function pipe<S extends AnyIterable<unknown>, A>(source: S, a: Step<Start<S>, A>): Result<A>;
export function pipe<S extends AnyIterable<unknown>, A, B>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
): Result<B>;
export function pipe<S extends AnyIterable<unknown>, A, B, C>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
): Result<C>;
export function pipe<S extends AnyIterable<unknown>, A, B, C, D>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
): Result<D>;
export function pipe<S extends AnyIterable<unknown>, A, B, C, D, E>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
): Result<E>;
export function pipe<S extends AnyIterable<unknown>, A, B, C, D, E, F>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
): Result<F>;
export function pipe<S extends AnyIterable<unknown>, A, B, C, D, E, F, G>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
): Result<G>;
export function pipe<S extends AnyIterable<unknown>, A, B, C, D, E, F, G, H>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
): Result<H>;
export function pipe<S extends AnyIterable<unknown>, A, B, C, D, E, F, G, H, I>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
  i: Step<H, I>,
): Result<I>;
export function pipe<S extends AnyIterable<unknown>, A, B, C, D, E, F, G, H, I, J>(
  source: S,
  a: Step<Start<S>, A>,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
  i: Step<H, I>,
  j: Step<I, J>,
): Result<J>;
export function pipe(source: AnyIterable<unknown>, ...steps: Step<never, unknown>[]): unknown {
  for (const [index, step] of steps.entries()) checkFunction(`pipe: step ${index + 1}`, step);
  let value: unknown = toSource(source);
  for (const [index, step] of (steps as Step<unknown, unknown>[]).entries())
    value =
      index === 0 || isPlainIterable(value)
        ? applyStep(toSource(value as AnyIterable<unknown>), step, isPlainIterable)
        : step(value);
  return value;
}

/** Streams and Enumerables are handed on as they are, as a step that returns one promises its methods. */
function isPlainIterable(value: unknown): value is AsyncIterable<unknown> {
  return isAsyncIterable(value) && !("getReader" in value || "map" in value);
}
