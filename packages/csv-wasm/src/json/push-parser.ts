import * as kernel from "../../assembly/json/contract.js";
import { ParseError } from "../errors.js";
import { Machine } from "../machine.js";
import { type Suspicion, suspect } from "./doubts.js";
import { errorAt, explain } from "./faults.js";
import { guessLayout } from "./layout.js";
import { type JsonInputOptions, keysOfPath, rowLimitOf } from "./options.js";
import { Scanner, type Task } from "./scanner.js";
import { type Chunk, EMPTY, JsonText } from "./text.js";

/**
 * What the parsers of JSON share. Each takes one input, which may be cut anywhere. `push` and `end` do their
 * work as their results are iterated, and throw a `ParseError` after the rows that came before the fault.
 */
export abstract class PushParser<T> {
  private readonly text: JsonText;
  private readonly task: Task;
  private scanner: Scanner | undefined = undefined;
  private suspicion: Suspicion | undefined = undefined;
  protected closed = false;

  constructor(
    private readonly input: JsonInputOptions,
    task: Omit<Task, "maxRowBytes" | "path">,
  ) {
    this.text = new JsonText(input.encoding);
    this.task = { ...task, maxRowBytes: rowLimitOf(input), path: keysOfPath(input.path ?? []) };
  }

  /** Takes the next chunk, and gives what it completes. The chunk is not kept. */
  push(chunk: Chunk): Iterable<T> {
    return this.read(chunk, false);
  }

  /** Takes the last chunk, if any, gives what is left, and closes the parser. */
  end(chunk: Chunk = EMPTY): Iterable<T> {
    return this.read(chunk, true);
  }

  /** Frees the WebAssembly instance for another stream. Only needed to stop before the end. */
  close(): void {
    this.closed = true;
    this.scanner?.machine.release();
    this.scanner = undefined;
  }

  /** Makes what is given of a batch, which may have no rows. */
  protected abstract take(scanner: Scanner): Iterable<T>;

  protected start(_scanner: Scanner): void {}

  /** What is given after the last batch. */
  protected finish(_scanner: Scanner): Iterable<T> {
    return [];
  }

  /** Acts on the kernel's status before the batch is used, and gives the error that it means, if any. */
  protected handle(status: number, scanner: Scanner): Error | undefined {
    if (status < kernel.BAD_VALUE) return undefined;
    const encoding = this.text.encoding === "utf-8" ? this.input.decodedFrom?.() : undefined;
    const reading = scanner.reading(encoding ?? this.text.encoding);
    return errorAt(scanner.machine, explain(status, scanner.machine, reading));
  }

  /** The layout where no option gives it, or undefined while more text could tell. */
  protected guess(head: string, isFinal: boolean): number | undefined {
    return guessLayout(head, isFinal, this.task.product <= kernel.TO_KEYS);
  }

  /** Throws an error, or hands it to `onError`. */
  protected raise(error: Error, isSkippable: boolean): void {
    if (!isSkippable || !this.input.onError || !(error instanceof ParseError)) throw error;
    this.input.onError(error);
  }

  private *read(chunk: Chunk, isLast: boolean): Generator<T> {
    if (this.closed) throw new TypeError("This parser has ended. Create a new one for each input.");
    let mayGoOn = false;
    try {
      const scanner = this.scanner ?? this.open();
      for (const [bytes, isFinal] of this.text.windows(chunk, isLast)) {
        scanner.append(bytes, isFinal);
        if (scanner.layout === undefined && !this.settleLayout(scanner, isFinal)) continue;
        let status: number;
        do {
          status = scanner.scan(isFinal);
          const error = this.handle(status, scanner);
          if (status === kernel.FIRST_ROW) this.lookAtFirstRow(scanner);
          if (!this.closed) yield* this.whileOpen(this.take(scanner));
          if (error && !this.closed) this.raise(error, status < kernel.BROKEN);
          if (this.closed) return;
        } while (status !== kernel.NEEDS_INPUT);
      }
      if (isLast && scanner.get(kernel.ROWS_SEEN) === 1) this.tellSuspicion();
      if (isLast && !this.closed) yield* this.whileOpen(this.finish(scanner));
      mayGoOn = !isLast;
    } finally {
      // After a fault, or a chunk left half read, further rows would be wrong.
      if (!mayGoOn) this.close();
    }
  }

  /** Once closed, the machine may serve another stream. */
  private *whileOpen(results: Iterable<T>): Generator<T> {
    for (const result of results) {
      yield result;
      if (this.closed) return;
    }
  }

  private open(): Scanner {
    this.scanner = new Scanner(Machine.acquire(), this.task);
    this.start(this.scanner);
    return this.scanner;
  }

  private settleLayout(scanner: Scanner, isFinal: boolean): boolean {
    const { array, path } = this.input;
    let layout: number | undefined = array ? kernel.ARRAYS : kernel.SEQUENCE;
    if (path !== undefined) layout = kernel.UNDER_PATH;
    else if (array === undefined) {
      const { text, isFull } = scanner.head();
      layout = this.guess(text, isFinal || isFull);
    }
    if (layout !== undefined) scanner.open(layout);
    return layout !== undefined;
  }

  private lookAtFirstRow(scanner: Scanner): void {
    if (!this.input.onNotice || this.input.array === false) return;
    const { text, line } = scanner.span();
    const suspicion = suspect(text, line);
    // An array of plain values is all that a row of cells can be.
    if (this.task.product === kernel.TO_CELLS && suspicion?.code === "json-pages" && suspicion.ifAlone)
      return;
    this.suspicion = suspicion;
    if (!suspicion?.ifAlone) this.tellSuspicion();
  }

  private tellSuspicion(): void {
    if (!this.suspicion) return;
    const { code, line, wording } = this.suspicion;
    this.suspicion = undefined;
    this.input.onNotice?.({ code, line, wording });
  }
}
