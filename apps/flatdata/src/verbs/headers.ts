import { visible } from "../report/visible.js";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { Output } from "./output.js";

const HEADER = ["number", "column"];

/** `headers`: a list to read, unless a format or a file is asked for. */
export async function headers(job: VerbJob, input: Input): Promise<void> {
  const { names } = input;
  if (job.flags.to === undefined && job.flags.output === undefined) {
    const width = String(names.length).length;
    return job.sink.print(
      names.map((name, index) => `${String(index + 1).padStart(width)}  ${visible(name)}`),
    );
  }
  const output = new Output(job, input, { header: HEADER, keys: HEADER }, [0]);
  await output.writeStrings(names.map((name, index) => [String(index + 1), name]));
  await output.end();
}
