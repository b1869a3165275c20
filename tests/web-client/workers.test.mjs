import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";

import {
  OPERATOR,
  SERVE,
  binary,
  launchChromium,
  press,
  seeMovement,
  withPage,
} from "./harness.mjs";

async function startNats(context) {
  const folder = mkdtempSync(join(tmpdir(), "snakepit-"));
  const nats = spawn("nats-server", ["-js", "-a", "127.0.0.1", "-p", "-1", "-sd", folder], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  nats.on("exit", () => rmSync(folder, { recursive: true }));
  context.after(() => nats.kill());
  for await (const line of createInterface(nats.stderr)) {
    const address = /client connections on (\S+)/.exec(line)?.[1];
    if (address) return `nats://${address}`;
  }
}

test("a host sees that a worker is wanted, and then watches it play", async (context) => {
  const queue = await startNats(context);
  const browser = await launchChromium();
  context.after(() => browser.close());
  await withPage(browser, [...SERVE, "--queue", queue], async (page, server) => {
    const cup = { players: ["marathon", "shortcut"], size: 80, games: 50 };
    const { id } = await server.api("tournaments", { ...cup, pace: "fixed", tick_ms: 20 });
    await page.goto(`${server.url}/#/tournament/${id}`);
    await page.getByText("Waiting for a worker.").waitFor();

    await page.goto(`${server.url}/#/host`);
    await page.getByLabel("Operator token").fill(OPERATOR);
    await press(page, "Sign in");
    await page.getByText("16 jobs waiting").waitFor();
    const worker = spawn(
      binary,
      ["worker", "--queue", queue, "--name", "<b>lab-1", "--concurrency", "1"],
      { stdio: "ignore" },
    );
    context.after(() => worker.kill());
    await page.getByText("<b>lab-1").waitFor();
    await page.getByText("1 of 1 busy").waitFor();
    await page.getByRole("link", { name: "marathon, shortcut" }).click();
    await seeMovement(page.locator("canvas").first());
  });
});
