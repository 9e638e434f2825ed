import { Readable, Writable } from "node:stream";
import type { Settings } from "../options.js";
import type { Exit } from "../outcome.js";
import type { Launched } from "../spawn/launch.js";

type Printed = string | Uint8Array;

/** Acts as a child that prints the answer, reads its input to the end, and exits. */
export function playAnswer(
  { stdout, stderr, code }: { stdout: Printed; stderr: Printed; code: number },
  settings: Settings,
  input: Readable | "pipe" | undefined,
): Launched {
  let end!: (exit: Exit) => void;
  const exit = new Promise<Exit>((resolve) => {
    end = resolve;
  });
  // Reading the input lets an earlier stage of a pipeline finish, and so report its failure.
  const stdin = input === "pipe" ? new Writable({ write: (_chunk, _encoding, done) => done() }) : null;
  if (stdin) stdin.on("finish", () => end({ code, signal: null }));
  else end({ code, signal: null });
  const merged = settings.stderr === "merge";
  return {
    stdin,
    stdout: print(merged ? [stdout, stderr] : [stdout], settings.stdout, process.stdout),
    stderr: merged ? [] : print([stderr], settings.stderr, process.stderr),
    exit,
    signal: (signal) => end({ code: null, signal }),
  };
}

/** Sends the texts where `route` says, and gives the stream to read them from, if there is one. */
function print(texts: Printed[], route: Settings["stderr"], parents: NodeJS.WritableStream): Readable[] {
  // Copies, since a chunk is the reader's to change.
  const chunks = texts.filter((text) => text.length > 0).map((text) => Buffer.from(text));
  if (route === "inherit") for (const chunk of chunks) parents.write(chunk);
  return route === "inherit" || route === "null" ? [] : [Readable.from(chunks, { objectMode: false })];
}
