// A real server, and real Chromium.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const webPackage = createRequire(join(root, "web-client/"));
const { chromium } = webPackage("playwright-core");
export const binary = process.env.SNAKEPIT_BINARY ?? join(root, "build/release/snakepit");

export const OPERATOR = "the-operator-token";
export const SERVE = ["serve", "--port", "0"];
const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];

export function launchChromium() {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => BROWSERS.map((name) => join(folder, name)))
    .find(existsSync);
  assert.ok(executablePath, "chromium is not on the PATH");
  return chromium.launch({
    executablePath,
    chromiumSandbox: process.getuid() !== 0,
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** Runs the binary in a folder of its own until stop(), and reads its address. */
export async function startSnakepit(args, cwd = mkdtempSync(join(tmpdir(), "snakepit-"))) {
  const env = { ...process.env, SNAKEPIT_OPERATOR_TOKEN: OPERATOR };
  const child = spawn(binary, args, { cwd, env, stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  const [line] = await once(createInterface(child.stdout), "line");
  const halt = async () => {
    child.kill();
    await exited;
  };
  const stop = async () => {
    await halt();
    rmSync(cwd, { recursive: true, force: true });
  };
  const url = /http:\S+/.exec(line)[0];
  const api = async (path, body) => {
    const request = {
      headers: { Authorization: `Bearer ${OPERATOR}` },
      body: JSON.stringify(body),
    };
    const response = await fetch(new URL(`/api/v1/${path}`, url), {
      ...request,
      method: body ? "POST" : "GET",
    });
    assert.ok(response.ok, await response.clone().text());
    return response.json();
  };
  /** Starts a match or a tournament, and gives it once it has finished. */
  const playOut = async (kind, body) => {
    for (const { id } = await api(kind, { pace: "lockstep", ...body }); ; await sleep(20)) {
      const now = await api(`${kind}/${id}`);
      if (now.state === "finished") return now;
    }
  };
  return { url, cwd, halt, stop, api, playOut };
}

/** Gives the body a server and a page, and fails if the page logs an error or calls out. */
export async function withPage(browser, args, body, options = {}) {
  const server = await startSnakepit(args);
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const page = await context.newPage();
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (entry) => {
    // Chromium itself logs each attempt to reach a server that has stopped.
    const serverIsDown = entry.text().includes("ERR_CONNECTION_REFUSED");
    if (entry.type() === "error" && !serverIsDown) problems.push(entry.text());
  });
  page.on("request", (sent) => sent.url().includes("//127.0.0.1:") || problems.push(sent.url()));
  try {
    await page.goto(server.url);
    await body(page, server);
    assert.deepEqual(problems, []);
  } finally {
    await context.close();
    await server.stop();
  }
}

/** Polls from here, since the page's Content-Security-Policy forbids Playwright's own way. */
export async function until(holds, failure) {
  for (let looks = 0; !(await holds()); looks++) {
    assert.ok(looks < 1000, failure);
    await sleep(30);
  }
}

export function pictureOf(canvas) {
  return canvas.evaluate((element) => element.toDataURL());
}

export function seeMovement(canvas) {
  const pictures = new Set();
  return until(
    async () => pictures.add(await pictureOf(canvas)).size >= 4,
    "the canvas stands still",
  );
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).first().click();
}
