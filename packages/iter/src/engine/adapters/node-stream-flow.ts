import { CLOSED_SINK, type Flow, type Sink } from "../protocol/protocol.js";
import { nextTurn, Pace } from "../protocol/turns.js";

/** The events of a Node stream, spelt out so that users need no Node types. */
export interface NodeEmitter {
  on(event: string, listener: (error: Error) => void): unknown;
  off(event: string, listener: (error: Error) => void): unknown;
  destroy?(error?: Error): unknown;
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  readonly errored?: unknown;
}

export interface NodeReadable extends NodeEmitter {
  read(): unknown;
  readonly readableEnded?: boolean;
}

export function isNodeReadable(value: object): value is NodeReadable {
  const stream = value as Partial<NodeReadable & { pipe: unknown }>;
  return typeof stream.read === "function" && typeof stream.pipe === "function" && !!stream.on;
}

/** Destroys a stream, and stops listening for its errors only once it can emit no more. */
export function destroyStream(stream: NodeEmitter, stopListening: () => void): void {
  const release = () => {
    stopListening();
    stream.off("close", release);
  };
  stream.on("close", release);
  stream.destroy?.();
  // `closed` turns true a tick before the last events.
  if (stream.closed) nextTurn(release);
}

/** The one pass over a Node stream. What the stream has buffered comes before its error. */
export class NodeStreamFlow<T> implements Flow {
  private sink: Sink<T> = CLOSED_SINK;
  private failure: unknown = undefined;
  private readonly pace = new Pace();
  private waiting = false;
  private listening = false;
  private ended = false;
  private closed = false;

  /** Listens for errors from now on, as one before the first read would otherwise end the process. */
  static prepare<T>(stream: NodeReadable): (sink: Sink<T>) => Flow {
    const flow = new NodeStreamFlow<T>(stream);
    return (sink) => {
      flow.sink = sink;
      return flow;
    };
  }

  private constructor(private readonly stream: NodeReadable) {
    stream.on("error", this.onError);
  }

  resume(): void {
    if (this.closed) return;
    if (!this.listening) this.listen("on");
    try {
      this.drain();
    } catch (error) {
      this.sink.fail(error);
    }
  }

  close(): undefined {
    if (this.closed) return;
    this.closed = true;
    this.sink = CLOSED_SINK;
    if (this.listening) this.listen("off");
    // As Node's own iterator does: a server's request leaves its socket, which the response still needs.
    const request = this.stream as { httpVersion?: string; method?: string | null; socket?: unknown };
    if (request.httpVersion && request.method && !this.stream.readableEnded) request.socket = null;
    destroyStream(this.stream, () => this.stream.off("error", this.onError));
  }

  private drain(): void {
    const { stream } = this;
    while (!this.pace.isDue()) {
      const item = stream.read();
      if (item === null) {
        this.endOrWait();
        return;
      }
      if (!this.sink.push(item as T) || this.closed) return;
    }
    this.pace.wait(() => this.resume());
  }

  private endOrWait(): void {
    const { stream } = this;
    const failure = this.failure ?? stream.errored;
    if (failure) this.sink.fail(failure);
    else if (this.ended || stream.readableEnded) this.sink.end();
    else if (stream.destroyed) this.sink.fail(prematureClose());
    else this.waiting = true;
  }

  private listen(method: "on" | "off"): void {
    this.listening = true;
    this.stream[method]("readable", this.wake);
    this.stream[method]("close", this.wake);
    this.stream[method]("end", this.onEnd);
  }

  private readonly wake = (): void => {
    if (!this.waiting) return;
    this.waiting = false;
    this.resume();
  };

  private readonly onEnd = (): void => {
    this.ended = true;
    this.wake();
  };

  private readonly onError = (error: unknown): void => {
    this.failure ??= error;
    this.wake();
  };
}

export function prematureClose(): Error {
  const error = new Error("The stream was closed before its end.");
  return Object.assign(error, { code: "ERR_STREAM_PREMATURE_CLOSE" });
}
