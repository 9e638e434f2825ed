import { createNotice } from "../notice.js";
import type { Chunk } from "../push.js";
import type { Pass } from "./pass.js";

/** Turns text into UTF-8, where its encoding has to be guessed or loaded first. Strings are decoded already. */
export async function* recode(
  chunks: AsyncIterable<Chunk>,
  encoding: string,
  pass: Pass,
): AsyncGenerator<Chunk> {
  const [{ describeGuess }, { loadRecoder }] = await Promise.all([
    import("../encoding/guess.js"),
    import("../encoding/recoder.js"),
  ]);
  const recoder = await loadRecoder(encoding, (guess) => {
    const wording = [`${describeGuess(guess)} `, { encoding: undefined }, " sets another."];
    const [rival] = guess.rivals;
    pass.tell(
      createNotice(rival ? "doubt" : "guess", "encoding", 1, wording, {
        encoding: (rival ?? guess).encoding,
      }),
    );
  });
  pass.decodedFrom = () => recoder.decodedFrom();
  for await (const chunk of chunks) {
    if (ArrayBuffer.isView(chunk)) yield* recoder.write(chunk);
    else yield chunk;
  }
  yield* recoder.end();
}
