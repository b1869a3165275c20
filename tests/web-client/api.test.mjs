// The HTTP API as standard tools meet it: a validator, and a browser on another site.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import test from "node:test";
import { pathToFileURL } from "node:url";

import { launchChromium, OPERATOR, SERVE, startSnakepit, webPackage } from "./harness.mjs";

/** An empty page, on an origin of its own. */
async function startSite(context) {
  const site = createServer((_, response) => response.end("<!doctype html>"));
  await once(site.listen(0, "127.0.0.1"), "listening");
  context.after(() => site.close());
  return `http://127.0.0.1:${site.address().port}`;
}

async function openPage(context) {
  const browser = await launchChromium();
  context.after(() => browser.close());
  return browser.newPage();
}

test("the OpenAPI file is valid as it is served", async (context) => {
  const server = await startSnakepit(SERVE);
  context.after(server.stop);
  const { Validator } = await import(
    pathToFileURL(webPackage.resolve("@seriousme/openapi-schema-validator"))
  );
  const text = await (await fetch(new URL("/api/v1/openapi.json", server.url))).text();
  assert.deepEqual(await new Validator().validate(text), { valid: true });
});

test("a page of an allowed site can use the API, and no other can", async (context) => {
  const page = await openPage(context);
  const [allowed, foreign] = [await startSite(context), await startSite(context)];
  const server = await startSnakepit([...SERVE, "--allow-origin", allowed]);
  context.after(server.stop);
  const call = (method, path, body, token = OPERATOR) =>
    page.evaluate(
      async ([url, request]) => {
        const response = await fetch(url, request);
        const headers = Object.fromEntries(response.headers);
        return { status: response.status, headers, json: await response.json() };
      },
      [
        new URL(path, server.url).href,
        {
          method,
          body: JSON.stringify(body),
          headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
        },
      ],
    );

  await page.goto(allowed);
  const match = { players: ["bfs"], watch: true };
  const made = await call("POST", "/api/v1/matches", match);
  assert.equal(made.headers.location, `/api/v1/matches/${made.json.id}`);
  assert.equal((await call("DELETE", made.headers.location)).json.state, "finished");
  const replay = await call("GET", `${made.headers.location}/replay`);
  assert.match(replay.headers["content-disposition"], /attachment/);
  const refused = await call("POST", "/api/v1/matches", match, "wrong");
  assert.equal(refused.headers["www-authenticate"], "Bearer");
  assert.equal((await call("PUT", "/api/v1/matches")).headers.allow, "GET, HEAD, OPTIONS, POST");
  assert.equal((await call("GET", "/api/v1/none")).json.code, "not_found");
  assert.equal((await call("POST", "/api/v1/matches", " ".repeat(70000))).status, 413);

  await page.goto(foreign);
  await assert.rejects(call("POST", "/api/v1/matches", match), /Failed to fetch/);
  assert.equal((await server.api("matches")).matches.length, 1);
});

test("the page's script comes compressed, and on a reload not at all", async (context) => {
  const page = await openPage(context);
  const server = await startSnakepit(SERVE);
  context.after(server.stop);
  const sizes = () =>
    page.evaluate(() => performance.getEntriesByName(new URL("main.js", location))[0].toJSON());
  await page.goto(server.url);
  const first = await sizes();
  assert.ok(first.transferSize < first.decodedBodySize / 2);
  await page.reload();
  assert.ok((await sizes()).transferSize < 1000);
});
