import type { Report, Request } from "../messages.js";
import { convertFile } from "./convert-file.js";
import { open } from "./open.js";
import { outlineOf } from "./outline.js";
import { previewOf } from "./preview.js";
import { remarkOnError } from "./remarks.js";
import { Reporter } from "./reporter.js";

const tell = (news: Report) => postMessage(news);

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  const reporter = new Reporter(tell);
  const result = await run(request, reporter).catch(async (error) => ({
    error: await remarkOnError(error, request.file),
  }));
  tell({ ...result, ...reporter.finish() });
});

async function run({ file, read, write }: Request, reporter: Reporter): Promise<Report> {
  if (write) return { output: await convertFile(open(file, read, reporter), write) };
  const outline = await outlineOf(file, read, (remark) => reporter.add(remark));
  tell({ outline, preview: await previewOf(open(file, read), outline) });
  return { rowCount: await open(file, read, reporter).count() };
}
