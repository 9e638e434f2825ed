import type { Report, Request } from "../messages.js";
import { convertFile } from "./convert-file.js";
import { detect } from "./detect.js";
import { Input } from "./input.js";
import { readRows } from "./read-rows.js";

const tell = (news: Report) => postMessage(news);

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  try {
    const settings = request.settings ?? (await detect(request.file));
    if (!request.settings) tell({ detected: settings });
    const input = new Input(request.file, settings, (progress) => tell({ progress }));
    const result =
      request.job === "read"
        ? { rowCount: await readRows(input, (preview) => tell({ preview })) }
        : { output: await convertFile(input, request.target) };
    tell({ ...result, progress: { fraction: 1, seconds: input.seconds }, done: true });
  } catch (error) {
    tell({ error: error instanceof Error ? error.message : String(error), done: true });
  }
});
