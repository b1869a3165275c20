import assert from "node:assert/strict";
import test from "node:test";

import {
  launchChromium,
  OPERATOR,
  press,
  seeMovement,
  SERVE,
  until,
  withPage,
} from "./harness.mjs";

async function movesIn(link, server) {
  const { players } = await server.api(`matches/${/match\/(\w+)/.exec(link)[1]}/replay`);
  return players.map(({ moves }) => moves);
}

async function ticksPass(page, count) {
  const tick = async () => Number(await page.locator("[data-tick]").getAttribute("data-tick"));
  const first = await tick();
  await until(async () => (await tick()) >= first + count, "the match stands still");
}

async function join(page, url) {
  await page.goto(url);
  await press(page, "Join");
  await page.locator("[data-tick]").waitFor();
}

test("taking part", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const check = (name, body, options) =>
    t.test(name, () => withPage(browser, SERVE, body, options));

  await check("two quick keys both count, and a reversing one is ignored", async (page, server) => {
    await join(
      page,
      `${server.url}/#/play/game?game=battle+wrapped&size=39&planners=cautious&speed=200&seed=1`,
    );
    await ticksPass(page, 1);
    for (const key of ["ArrowDown", "d", "ArrowLeft", "ArrowUp"]) await page.keyboard.press(key);
    await ticksPass(page, 4);
    await page.getByRole("link", { name: "Change the game" }).click();
    await page.getByRole("link", { name: "Lobby" }).click();
    const link = await page
      .getByLabel("Recent results")
      .getByRole("listitem")
      .filter({ hasText: "battle" })
      .getByRole("link", { name: /^Watch/ })
      .getAttribute("href");
    assert.match((await movesIn(link, server))[0], /^Uu*RUu*$/);
  });

  await check(
    "friends meet through a link, and a swipe steers",
    async (page, server) => {
      await page.getByRole("link", { name: "Play", exact: true }).click();
      await page.getByLabel("Friends to wait for").fill("1");
      await page.getByLabel("Size").fill("3");
      await page.getByLabel(/^Planners/).fill("");
      await press(page, "Start");
      await page.getByText("1 of 2 are here").waitFor();
      const friend = await browser.newPage();
      await join(friend, page.url());
      await page.getByRole("timer").waitFor();
      await page.mouse.move(100, 400);
      await page.mouse.down();
      await page.mouse.move(200, 400);
      await page.mouse.up();
      const link = await page
        .getByRole("link", { name: "Replay", exact: true })
        .getAttribute("href");
      assert.deepEqual(await movesIn(link, server), ["Rrr", "Ddd"]);
      await page.keyboard.press("Enter");
      await page.getByText("1 of 2 are here").waitFor();
      await friend.close();
    },
    { viewport: { width: 390, height: 800 } },
  );

  await check("a host issues a token, runs a tournament and stops another", async (page) => {
    page.on("dialog", (dialog) => dialog.accept());
    await page.getByRole("link", { name: "Host", exact: true }).click();
    await page.getByLabel("Operator token").fill(OPERATOR);
    await press(page, "Sign in");
    await page.getByLabel("Entrant's name").fill("ada");
    await press(page, "Issue a token to each");
    await page.getByText("is shown only now").waitFor();
    await page.getByText("Away").waitFor();

    await press(page, "Start the tournament");
    await page.getByText("Finished").waitFor();
    await page.getByTitle("bfs against shortcut").click();
    const games = page.getByLabel("Matches of bfs against shortcut").getByRole("listitem");
    await games.nth(3).waitFor();
    assert.equal(await games.count(), 4);
    await games.first().click();
    await page.getByRole("link", { name: "Tournament", exact: true }).click();
    await page.getByRole("link", { name: "Present" }).click();
    await press(page, "Skip");
    await seeMovement(page.locator("canvas").first());
    await page.keyboard.press("Escape");

    await page.getByRole("link", { name: "Host", exact: true }).click();
    await page.getByLabel("Format").selectOption("knockout");
    await page.getByLabel(/^Players/).fill("remote:ada\nbfs");
    await press(page, "Start the tournament");
    await page.getByLabel("Bracket").getByText("Final").waitFor();
    await press(page, "Pause");
    await page.getByText("Paused").waitFor();
    await press(page, "Resume");
    await press(page, "Stop");
    await page.getByText("Stopped").waitFor();
  });
});
