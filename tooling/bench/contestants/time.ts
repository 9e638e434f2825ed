// Times one contestant: node time.js <file> <export> <params as JSON>. The report goes to descriptor 3.
// A contestant sets itself up, untimed, and returns the work to time. What the work returns is its result.
import { writeSync } from "node:fs";

const [file, name = "", json = ""] = process.argv.slice(2);
const params = JSON.parse(json);
const work = await (await import(`./${file}.js`))[name](params);

// Work of a few microseconds is repeated for `params.repeatMs`, after half as long to warm up.
if (params.repeatMs) await repeat(params.repeatMs / 2);
writeSync(3, JSON.stringify(params.repeatMs ? await repeat(params.repeatMs) : await repeat(0, 1)));

async function repeat(ms: number, callsPerClockRead = 16) {
  const start = performance.now();
  let result: unknown;
  let calls = 0;
  let elapsed: number;
  do {
    for (let i = 0; i < callsPerClockRead; i++) result = await work();
    calls += callsPerClockRead;
    elapsed = performance.now() - start;
  } while (elapsed < ms);
  return { seconds: elapsed / 1000 / calls, result };
}
