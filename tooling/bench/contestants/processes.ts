// Child processes. `params.task` picks the work.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { promisify } from "node:util";

interface Params {
  task: string;
  count: string;
}

export async function procflow({ task, count }: Params) {
  const { run } = await import("@procflow/process");
  return {
    lines: () => tally(run("seq", count).lines),
    start: async () => (await run("true").result()).code,
    pipe: () => run("head", "-c", count, "/dev/zero").run("cat").run("wc", "-c").text(),
  }[task];
}

export function node({ task, count }: Params) {
  return {
    lines: () => tally(createInterface({ input: spawn("seq", [count]).stdout })),
    start: async () => (await once(spawn("true"), "close"))[0],
  }[task];
}

export async function execa({ task, count }: Params) {
  const { execa } = await import("execa");
  return {
    lines: () => tally(execa("seq", [count], { buffer: false })),
    start: async () => (await execa("true")).exitCode,
  }[task];
}

export async function zx({ task, count }: Params) {
  const { $ } = await import("zx/core");
  return {
    lines: () => tally($`seq ${count}`),
    start: async () => (await $`true`).exitCode,
  }[task];
}

export function bash({ count }: Params) {
  const script = 'head -c "$0" /dev/zero | cat | wc -c';
  return async () => (await promisify(execFile)("bash", ["-c", script, count])).stdout;
}

async function tally(lines: AsyncIterable<string>) {
  let count = 0;
  let characters = 0;
  for await (const line of lines) {
    count++;
    characters += line.length;
  }
  return { count, characters };
}
