import type { OnGuess } from "../encoding/recoder.js";
import { createNotice } from "../notice.js";
import type { Chunk } from "../push.js";
import type { ReadContext } from "../read/context.js";

/**
 * Turns text into UTF-8, where its encoding has to be guessed or loaded first. Strings are decoded already.
 * An encoding that `isDeclared` comes from a server, and does not count for text that is valid UTF-8.
 */
export async function* recode(
  chunks: AsyncIterable<Chunk>,
  encoding: string,
  context: ReadContext,
  isDeclared = false,
): AsyncGenerator<Chunk> {
  const [{ describeGuess }, { loadDeclaredRecoder, loadRecoder }] = await Promise.all([
    import("../encoding/guess.js"),
    import("../encoding/recoder.js"),
  ]);
  const onGuess: OnGuess = (guess) => {
    const wording = [`${describeGuess(guess)} `, { encoding: undefined }, " sets another."];
    const [rival] = guess.rivals;
    context.tell(
      createNotice(rival ? "doubt" : "guess", "encoding", 1, wording, {
        encoding: (rival ?? guess).encoding,
      }),
    );
  };
  const recoder = await (isDeclared ? loadDeclaredRecoder(encoding) : loadRecoder(encoding, onGuess));
  context.decodedFrom = () => recoder.decodedFrom();
  for await (const chunk of chunks) {
    if (ArrayBuffer.isView(chunk)) yield* recoder.write(chunk);
    else yield chunk;
  }
  yield* recoder.end();
}
