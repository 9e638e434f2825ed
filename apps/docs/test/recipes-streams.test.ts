// The recipes that need a server or a client, run against real ones on loopback.
import { spawn } from "node:child_process";
import { scryptSync } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import ts from "typescript";
import { expect, onTestFinished, test, vi } from "vitest";
import { codeBlocks, site } from "./code-blocks.js";

const PATIENCE = { timeout: 30_000 };

/** Starts the recipe whose code holds `marker`, among the samples. */
function start(marker, { args = [], port = "" } = {}) {
  const { code } = codeBlocks.find(
    ({ page, code }) => page.endsWith("recipes-streams.md") && code.includes(marker),
  );
  const folder = mkdtempSync(join(tmpdir(), "procflow-recipe-"));
  symlinkSync(join(site, "node_modules"), join(folder, "node_modules"), "junction");
  const file = join(folder, "recipe.mjs");
  writeFileSync(file, ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 }));
  const child = spawn(process.execPath, [file, ...args], { cwd: join(site, "samples"), env: { PORT: port } });
  onTestFinished(() => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  });
  const linesOf = async (stream) => (await text(stream)).split("\n").slice(0, -1);
  const ended = Promise.all([once(child, "exit"), linesOf(child.stdout), linesOf(child.stderr)]);
  return { child, ended: ended.then(([[code], stdout, stderr]) => ({ code, stdout, stderr })) };
}

async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address();
  return { server, port, url: `http://127.0.0.1:${port}/` };
}

async function freePort() {
  const { server, port, url } = await serve();
  await once(server.close(), "close");
  return { port, url };
}

test("the crawler keeps to its rate, obeys Retry-After, and reports the pages that fail for good", async () => {
  const pages = Array.from({ length: 40 }, (_, n) => `/${n}`);
  const requests = [];
  const timesOf = (path) => requests.filter(({ url }) => url === path).map(({ time }) => time);
  const { url } = await serve((request, response) => {
    requests.push({ url: request.url, time: Date.now() });
    if (request.url === "/gone") response.writeHead(404);
    else if (request.url === "/broken") response.writeHead(500);
    else if (request.url === "/busy" && timesOf("/busy").length === 1)
      response.writeHead(429, { "retry-after": 2 });
    const links =
      request.url === "/0" ? pages : ["/", "/busy", "/gone", "/broken", "/0#top", "mailto:a", "http://["];
    response.end(links.map((link) => `<a href="${link}">`).join(""));
  });
  const began = Date.now();
  const { code, stdout, stderr } = await start(".expand(", { args: [url] }).ended;

  expect(code).toBe(0);
  expect(stdout.sort()).toEqual(["/", "/busy", ...pages].map((path) => url + path.slice(1)).sort());
  expect(stderr.sort()).toEqual([`${url}broken: HTTP 500`, `${url}gone: HTTP 404`]);
  expect(["/gone", "/broken", "/busy"].map((path) => timesOf(path).length)).toEqual([1, 4, 2]);
  // Only lower bounds, which a busy machine cannot break.
  expect(timesOf("/busy")[1] - timesOf("/busy")[0]).toBeGreaterThan(1990);
  expect(requests.filter(({ time }, index) => time - began < 1000 * Math.floor(index / 20))).toEqual([]);
});

test("the shutdown finishes every job that was accepted", async () => {
  const { port, url } = await freePort();
  const { child, ended } = start("SIGTERM", { port });
  const accepted = [];
  const submit = async (job) => {
    const { status } = await fetch(url + job, { method: "POST" });
    if (status === 202) accepted.push(`Finished /${job}`);
    return status;
  };
  await vi.waitFor(() => submit("first"), PATIENCE);
  await Promise.all(Array.from({ length: 30 }, (_, n) => submit(n)));
  child.kill("SIGTERM");
  // The server refuses a job, or has gone already.
  for (let n = 0; (await submit(`late${n}`).catch(() => 503)) !== 503; n++);

  const { code, stdout, stderr } = await ended;
  expect(accepted.length).toBeGreaterThan(30);
  expect([code, stdout.sort(), stderr]).toEqual([0, accepted.sort(), []]);
});

test("the broadcast serves clients that come and go from one connection to the feed", async () => {
  const feeds = [];
  const upstream = await serve(
    (_, response) => feeds.push(response.writeHead(200)) && response.write(": hello\n\n"),
  );
  const { port, url } = await freePort();
  start(".share(", { args: [upstream.url], port });
  const connect = async () => {
    const reader = (await vi.waitFor(() => fetch(url), PATIENCE)).body.getReader();
    const expectText = async (expected) => {
      let received = "";
      while (received.length < expected.length) received += Buffer.from((await reader.read()).value);
      expect(received).toBe(expected);
    };
    return { expectText, leave: () => reader.cancel(), next: () => reader.read() };
  };

  const [first, second] = [await connect(), await connect()];
  feeds[0].write("event: price\r\ndata: 1\r\nda");
  feeds[0].write("ta: 2\r\n\r\n");
  for (const client of [first, second]) {
    await client.expectText("event: price\ndata: 1\ndata: 2\n\n");
    await client.leave();
  }
  const third = await connect();
  await third.expectText("event: price\ndata: 1\ndata: 2\n\n");
  feeds[0].end("data: last\n\n");
  await third.expectText("event: message\ndata: last\n\n");
  expect([(await third.next()).done, feeds.length]).toEqual([true, 1]);
});

test("the worker pool gives every result, in order, and lets the program end", async () => {
  const lines = readFileSync(join(site, "samples/app.log"), "utf8").trimEnd().split("\n");
  const stdout = lines.map((line) => scryptSync(line, "salt", 16).toString("hex"));
  expect(await start("Piscina").ended).toEqual({ code: 0, stdout, stderr: [] });
});
