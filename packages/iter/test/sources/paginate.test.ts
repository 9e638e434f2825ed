import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { enumerate, paginate, retry } from "../../src/index.js";
import { silent } from "../support/sources.js";

async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test("a paginated API is read on demand and acted on concurrently", async () => {
  const pages = [];
  const url = await serve((request, response) => {
    const n = Number(request.url.slice(1));
    if (request.method === "POST") return response.writeHead(n % 3 ? 200 : 500).end();
    pages.push(n);
    response.end(
      JSON.stringify({ items: n === 1 ? [] : [n * 10, n * 10 + 1, n * 10 + 2], next: n < 3 ? n + 1 : null }),
    );
  });
  const ids = paginate(async (page = 0) => (await fetch(`${url}/${page}`)).json());
  const failures = await ids
    .filter((id) => id > 0)
    .concurrentUnorderedMap((id, _, signal) => fetch(`${url}/${id}`, { method: "POST", signal }), {
      concurrency: 3,
    })
    .reduce((count, response) => count + Number(!response.ok), 0);
  expect([failures, pages.splice(0)]).toEqual([2, [0, 1, 2, 3]]);
  expect([await ids.take(3).collect(), pages]).toEqual([[0, 1, 2], [0]]);
});

test("a flaky API is read through retry and cancelled by takeUntil", async () => {
  let [requests, hungUp] = [0, undefined];
  const url = await serve((request, response) => {
    if (++requests < 3) return request.socket.destroy();
    hungUp = once(response, "close");
    response.write("a\nb\n");
  });
  const stop = new AbortController();
  const lines = retry(async () => (await fetch(url)).body, { attempts: 5, delay: 1 }).lines;
  const seen = await lines
    .takeUntil(stop.signal)
    .tap((line) => line === "b" && stop.abort())
    .collect();
  await hungUp;
  expect([seen, requests]).toEqual([["a", "b"], 3]);
});

test("a server can still answer after it has stopped reading a request", async () => {
  const url = await serve(async (request, response) => {
    await enumerate(request)
      .lines.take(1)
      .map((line) => `got ${line}`)
      .writeTo(response);
  });
  const response = await fetch(url, {
    method: "POST",
    body: silent([Buffer.from("a\n")]).source,
    duplex: "half",
  });
  expect(await response.text()).toBe("got a");
});
