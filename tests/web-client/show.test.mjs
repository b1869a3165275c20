// The projector, as a host drives it with a clicker.
import assert from "node:assert/strict";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { launchChromium, pictureOf, seeMovement, SERVE, withPage } from "./harness.mjs";

const BOTS = ["bfs", "astar", "shortcut", "random", "predictive"];
const entrants = (count) =>
  Array.from({ length: count }, (_, i) => ({
    name: `Student ${i + 1}`,
    bot: BOTS[i % BOTS.length],
  }));
const scene = (page, name, step) =>
  page.locator(`[data-scene="${name}"][data-step="${step}"]`).waitFor();

async function present(page, server, definition) {
  const report = await server.playOut("tournaments", { size: 6, seed: 1, ...definition });
  await page.goto(`${server.url}/#/tournament/${report.id}/projector`);
  await scene(page, "opening", 0);
  return report;
}

test("the show", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const check = (name, body) =>
    t.test(name, () => withPage(browser, SERVE, body, { viewport: { width: 1280, height: 720 } }));

  await check("a knockout is told in order, and its champion last", async (page, server) => {
    const report = await present(page, server, {
      format: "knockout",
      games: 1,
      players: entrants(13),
    });
    const winner = report.standings[0].name;
    const mentions = () => page.getByLabel("The rounds").getByText(winner, { exact: true }).count();
    await page.keyboard.press("b");
    const hasBye = report.bracket[0].some(({ players }) => players.join() === `${winner},`);
    assert.equal(await mentions(), hasBye ? 2 : 1);
    const titles = [];
    for (let step = 0; step < 4; step++) {
      for (const name of ["games", "ended", "position"]) {
        await page.keyboard.press("PageDown");
        await scene(page, name, step);
        if (name === "games") titles.push(await page.locator(".show-title").textContent());
        assert.equal(await page.getByText("Champion").count(), 0);
      }
      assert.equal(await mentions(), Math.min(4, step + 2));
    }
    assert.deepEqual(titles, ["Last 16", "Quarter-finals", "Semi-finals", "Final"]);
    await page.keyboard.press("PageDown");
    await page.getByRole("heading", { name: winner, exact: true }).waitFor();
    await page.keyboard.press("PageUp");
    await scene(page, "position", 3);
    await page.keyboard.press("Escape");
    await page.getByRole("link", { name: "Present" }).waitFor();
  });

  await check("tie-breaks leave room for the whole bracket", async (page, server) => {
    const players = entrants(13).map(({ name }) => ({ name, bot: "hamilton" }));
    await present(page, server, { format: "knockout", games: 1, players });
    for (const name of ["games", "ended", "position"]) {
      await page.keyboard.press("PageDown");
      await scene(page, name, 0);
    }
    assert.equal(await page.getByText("was level with").count(), 5);
    const hidden = (bracket) => bracket.scrollHeight - bracket.clientHeight;
    assert.equal(await page.getByLabel("The rounds").evaluate(hidden), 0);
    const colours = (ties) => new Set(ties.map((tie) => tie.style.borderColor)).size;
    assert.ok((await page.locator(".tie > span").evaluateAll(colours)) > 8);
  });

  await check(
    "a class race shows everybody, pauses, and runs on by itself",
    async (page, server) => {
      await present(page, server, { games: 1, players: entrants(30) });
      await page.keyboard.press("PageDown");
      const boards = page.locator(".show canvas");
      await seeMovement(boards.nth(2));
      const rows = page.getByLabel("Ranking").getByRole("listitem");
      for (const shown of [boards, rows]) {
        const boxes = await Promise.all((await shown.all()).map((one) => one.boundingBox()));
        assert.equal(
          boxes.filter(({ x, y, width, height }) => x + width <= 1280 && y + height <= 720).length,
          30,
        );
      }
      await page.keyboard.press(" ");
      await page.getByText("Paused").waitFor();
      await sleep(1000);
      const still = await pictureOf(boards.nth(2));
      await sleep(500);
      assert.equal(await pictureOf(boards.nth(2)), still);
      await page.keyboard.press(" ");
      await page.locator(".champion").waitFor({ timeout: 120_000 });
    },
  );

  await check("a round that is still being played is followed live", async (page, server) => {
    const players = ["marathon:effort=400000", "bfs"];
    const { id } = await server.api("tournaments", { players, pace: "fixed", games: 500, seed: 1 });
    await page.goto(`${server.url}/#/tournament/${id}/projector`);
    await scene(page, "opening", 0);
    await page.keyboard.press("PageDown");
    await seeMovement(page.locator("canvas").first());
  });
});
