import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";

import {
  launchChromium,
  pictureOf,
  press,
  root,
  seeMovement,
  SERVE,
  startSnakepit,
  until,
  withPage,
} from "./harness.mjs";

const atTick = (page, tick) => page.locator(`[data-tick="${tick}"]`).waitFor();
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

test("watching", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const check = (name, body, args = SERVE) => t.test(name, () => withPage(browser, args, body));

  await check("the first page shows a race, which a click follows", async (page) => {
    await seeMovement(page.locator("canvas").first());
    await page.getByRole("link", { name: /Exhibition/ }).click();
    await page
      .getByText(/\d+ moves? to eat/)
      .first()
      .waitFor();
    await page.locator(".ranking q").first().waitFor();
    await seeMovement(page.locator("canvas").first());
  });

  await check("the form starts a match, and says what is wrong with one", async (page) => {
    await page.getByLabel(/^Planners/).fill("shortcat");
    await press(page, "Start the match");
    await page.getByRole("alert").getByText('did you mean "shortcut"').waitFor();
    await page.getByLabel(/^Planners/).fill("random bfs");
    await page.getByLabel("Size").fill("3");
    await page.getByLabel("Speed").selectOption("10");
    await press(page, "Start the match");
    await press(page, "Watch the replay");
    await page.getByLabel("Tick", { exact: true }).waitFor();
  });

  await check(
    "a replay can be scrubbed, stepped, linked to and copied from",
    async (page, server) => {
      const players = [{ name: "<img src=x onerror=alert(1)>", bot: "bfs" }, "shortcut"];
      const { id, results, tick } = await server.playOut("matches", { players, seed: 3 });
      await page.goto(`${server.url}/#/match/${id}?tick=7`);
      await atTick(page, 7);
      await page.getByRole("heading", { name: "<img src=x" }).waitFor();
      await page.getByLabel("Tick", { exact: true }).fill("800");
      await page.keyboard.press("ArrowLeft");
      await atTick(page, 799);
      await press(page, "Copy link to this tick");
      await page.getByText("Copied").waitFor();
      assert.equal(await clipboard(page), `${server.url}/#/match/${id}?tick=799`);

      await page.keyboard.press("Home");
      await page.keyboard.press("d");
      await atTick(page, results[0].moves + 1);
      await page.locator(".ranking").getByText("Hit the wall").waitFor();
      await page.getByRole("button", { name: /last move of shortcut/ }).click();
      await atTick(page, tick - 1);
      await press(page, "Copy this turn");
      await page.locator("aside").getByText("Copied").waitFor();
      assert.deepEqual(
        JSON.parse(await clipboard(page)),
        await server.api(`matches/${id}/turn?tick=${tick - 1}&player=1`),
      );

      const board = page.locator("canvas.board").last();
      const plain = await pictureOf(board);
      await press(page, "Cycle");
      await until(async () => (await pictureOf(board)) !== plain, "the cycle is not drawn");

      await page.getByText("Download", { exact: true }).click();
      const downloading = page.waitForEvent("download");
      await page.getByRole("link", { name: "Replay file" }).click();
      const buffer = readFileSync(await (await downloading).path());
      await page.goto(`${server.url}/#/replay`);
      await page
        .getByLabel("Open a replay file")
        .setInputFiles({ name: "a.json", mimeType: "application/json", buffer });
      await seeMovement(page.locator("canvas.board").first());
      await press(page, "Last tick");
      await page.locator(".ranking").getByText("Ran out of moves").waitFor();
    },
  );

  await check("the page says when the server is away, and finds it again", async (page, server) => {
    await server.playOut("matches", { players: ["hamilton"], seed: 1 });
    await page.locator("canvas").first().waitFor();
    await server.halt();
    await page.getByText(/^Offline/).waitFor();
    const again = await startSnakepit(["serve", "--port", new URL(server.url).port], server.cwd);
    try {
      await page.getByText(/^Offline/).waitFor({ state: "hidden" });
      await page
        .getByText(/\d+ moves? to eat/)
        .first()
        .waitFor();
      await seeMovement(page.locator("canvas").first());
      await page.getByLabel("Recent results").getByText("hamilton").waitFor();
    } finally {
      await page.goto("about:blank");
      await again.halt();
    }
  });

  await check(
    "the starter has this server's address, and the page may load nothing from elsewhere",
    async (page, server) => {
      await page.goto(`${server.url}/#/connect`);
      await page
        .getByLabel("The starter's code")
        .getByText(`${server.url.replace("http", "ws")}/ws`)
        .waitFor();
      const { headers } = await fetch(server.url);
      assert.match(headers.get("Content-Security-Policy"), /^default-src 'none'/);
    },
  );

  await check(
    "the starters' cup is played, and stays open for its replays",
    async (page) => {
      await page.getByText("Finished").waitFor();
      await page.getByLabel("Matches").getByRole("link", { name: /Mine/ }).first().click();
      await seeMovement(page.locator("canvas.board").first());
    },
    ["tournament", `${root}/bots/starters/cup.toml`, "--watch"],
  );

  await check(
    "play --watch waits for the browser and shows the end",
    (page) => page.getByText("Finished").waitFor(),
    "play bfs --watch --size 4 --seed 1 --tick-ms 10".split(" "),
  );
});
