import type { EventEmitter } from "node:events";
import type { Interface } from "node:readline";
import type { Enumerable, Writable } from "@procflow/iter";
import { of, Subject } from "rxjs";
import { expectTypeOf, test } from "vitest";
import { fromEvent, fromObservable, produce, WritableIterable } from "../src/index.js";

declare const emitter: EventEmitter;
declare const readline: Interface;
declare const socket: WebSocket;

test("a WritableIterable is both ends", () => {
  const queue = new WritableIterable<number>();
  expectTypeOf(queue).toExtend<Enumerable<number>>();
  expectTypeOf(queue).toExtend<Writable<number>>();
  expectTypeOf(queue.write(1)).toEqualTypeOf<Promise<boolean>>();
  expectTypeOf(queue.toWritableStream()).toEqualTypeOf<WritableStream<number>>();
  // @ts-expect-error: not a number
  queue.write("1");
  // @ts-expect-error: no such policy
  new WritableIterable({ overflow: "drop" });
});

test("the adapters know their items", () => {
  expectTypeOf(fromObservable(of(1))).toEqualTypeOf<Enumerable<number>>();
  expectTypeOf(fromObservable(new Subject<string>())).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(fromEvent(emitter, "item")).toEqualTypeOf<WritableIterable<unknown>>();
  expectTypeOf(fromEvent<string>(readline, "line")).toEqualTypeOf<WritableIterable<string>>();
  expectTypeOf(fromEvent(document, "click")).toEqualTypeOf<WritableIterable<Event>>();
  expectTypeOf(fromEvent<MessageEvent>(socket, "message")).toEqualTypeOf<WritableIterable<MessageEvent>>();
  expectTypeOf(produce<string>((out) => out.write("a"))).toEqualTypeOf<Enumerable<string>>();
  // @ts-expect-error: takes no listeners
  fromEvent({}, "item");
});

test("a hand-written observable fits", () => {
  const source = { subscribe: (_: { next(value: Date): void }) => ({ unsubscribe() {} }) };
  expectTypeOf(fromObservable(source)).toEqualTypeOf<Enumerable<Date>>();
});
