import type { Output } from "@procflow/iter/files";
import { endStatus } from "../report/stderr.js";
import { visibleLines } from "../report/visible.js";

/** An output on which data cannot move the cursor or send the terminal commands. */
export function forTerminal(output: Output): Output {
  const decoder = new TextDecoder();
  let heldCr = "";
  const show = (text: string) => {
    endStatus();
    return output.write(Buffer.from(visibleLines(text)));
  };
  return {
    write(bytes) {
      const text = heldCr + decoder.decode(bytes, { stream: true });
      heldCr = text.endsWith("\r") ? "\r" : "";
      return show(heldCr ? text.slice(0, -1) : text);
    },
    async commit() {
      await show(heldCr + decoder.decode());
      await output.commit();
    },
    discard: () => output.discard(),
  };
}
