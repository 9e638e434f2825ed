import type { Report, Request } from "../messages.js";
import { convertFile } from "./convert-file.js";
import { Input } from "./input.js";
import { readRows } from "./read-rows.js";
import { remarkOnError } from "./remarks.js";

const tell = (news: Report) => postMessage(news);

addEventListener("message", async ({ data: { file, settings, target } }: MessageEvent<Request>) => {
  const input = new Input(file, settings, tell);
  try {
    const result = target
      ? { output: await convertFile(input, target) }
      : { rowCount: await readRows(input, (preview) => tell({ preview })) };
    tell({ ...result, ...input.finish(), done: true });
  } catch (error) {
    tell({ error: remarkOnError(error), done: true });
  }
});
