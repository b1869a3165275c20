// What every page owes its readers, and a match that is passed on as a file.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";

import {
  launchChromium,
  OPERATOR,
  pictureOf,
  press,
  seeMovement,
  SERVE,
  until,
  webPackage,
  withPage,
} from "./harness.mjs";

const AXE = readFileSync(webPackage.resolve("axe-core/axe.min.js"), "utf8");
const MARKUP = "</script><img src=x>";

async function seriousFaults(page) {
  // A fade has other colours on the way.
  await page.evaluate(() => document.getAnimations().forEach((animation) => animation.cancel()));
  const { violations } = await page.evaluate(`window.axe || (() => { ${AXE} })(); axe.run()`);
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html }) => `${page.url()} ${id}: ${html.slice(0, 150)}`),
    );
}

/** Each address, with something that is there once the page has loaded. */
async function everyPage(server) {
  const players = ["bfs", "astar", "shortcut", "random", "hamilton"];
  const race = await server.playOut("matches", { players, size: 6, seed: 1 });
  const battle = await server.playOut("matches", {
    rules: "battle",
    players: ["random", "cautious"],
    seed: 1,
  });
  const cup = (format) =>
    server.playOut("tournaments", { format, players, games: 1, size: 6, seed: 1 });
  const [knockout, league] = [await cup("knockout"), await cup("round-robin")];
  const { code } = await server.api("invites", {});
  return [
    ["", "canvas"],
    ["play", "form"],
    ["rules", "h2"],
    ["connect", "pre"],
    ["replay", "h1"],
    ["host", "form"],
    [`join/${code}`, "form"],
    ["tournament", "h1"],
    [`match/${race.id}?tick=40&player=1`, "canvas"],
    [`match/${battle.id}?tick=${battle.tick}`, "canvas"],
    [`tournament/${knockout.id}`, ".bracket"],
    [`tournament/${league.id}`, "table"],
    [`entrant/bfs?tournament=${league.id}`, "h2"],
    [`tournament/${knockout.id}/projector`, ".bracket"],
    [`tournament/${league.id}/projector?step=1`, "canvas"],
    [`tournament/${league.id}/projector?step=99`, ".champion"],
  ];
}

test("the look", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const check = (name, body, options) =>
    t.test(name, () => withPage(browser, [...SERVE, "--submissions"], body, options));

  for (const colorScheme of ["dark", "light"]) {
    await check(
      `axe finds nothing serious in the ${colorScheme} theme`,
      async (page, server) => {
        const faults = [];
        const visit = async (address, landmark) => {
          await page.goto(`${server.url}/#/${address}`);
          await page.locator(`main ${landmark}`).first().waitFor();
          faults.push(...(await seriousFaults(page)));
        };
        const pages = await everyPage(server);
        for (const [address, landmark] of pages) await visit(address, landmark);

        await page.goto(`${server.url}/#/host`);
        await page.getByLabel("Operator token").fill(OPERATOR);
        await press(page, "Sign in");
        await visit("host", "textarea");
        await page.goto(
          `${server.url}/#/${pages.find(([address]) => address.startsWith("join"))[0]}`,
        );
        await page.getByLabel(/^Your name/).fill("ada");
        await press(page, "Join");
        await page.locator(".cm-line").first().waitFor();
        await visit("editor", ".cm-line");
        assert.deepEqual(faults, []);
      },
      { colorScheme, reducedMotion: "reduce" },
    );
  }

  await check("the first page is under 120 KiB as sent", async (page) => {
    await seeMovement(page.locator("canvas").first());
    const files = await page.evaluate(() =>
      performance
        .getEntries()
        .filter(({ encodedBodySize }) => encodedBodySize)
        .map(({ name, encodedBodySize }) => [name, encodedBodySize]),
    );
    assert.match(files.join(), /main\.js.*woff2/);
    assert.ok(files.reduce((sum, [, bytes]) => sum + bytes, 0) < 120 * 1024, files.join("\n"));
  });

  await check("a bot has one colour in any seat, and in a clip", async (page, server) => {
    const colours = [];
    for (const players of [
      ["bfs", "shortcut"],
      ["shortcut", "bfs"],
    ]) {
      const { id } = await server.playOut("matches", { players, seed: 1 });
      // Or the last match's chip may be found, just before it leaves the page.
      await page.goto("about:blank");
      await page.goto(`${server.url}/#/match/${id}?tick=5`);
      const chip = page.locator(".ranking li", { hasText: "bfs" }).locator(".chip").first();
      colours.push(await chip.evaluate((one) => getComputedStyle(one).backgroundColor));
      const clip = await fetch(`${server.url}/api/v1/matches/${id}/export?format=gif&from=0&to=0`);
      const palette = Buffer.from(await clip.arrayBuffer()).subarray(13, 13 + 3 * 256);
      assert.ok(palette.includes(Buffer.from(colours[0].match(/\d+/g).map(Number))));
    }
    assert.equal(colours[0], colours[1]);
  });

  await check("a map is chosen with a preview, and played", async (page) => {
    await page.getByRole("link", { name: "Play", exact: true }).click();
    const choice = page.getByLabel(/^Map/);
    await choice.selectOption({ index: 1 });
    const preview = page.locator("form canvas");
    await preview.waitFor();
    const first = await pictureOf(preview);
    await choice.selectOption({ index: 2 });
    await until(async () => (await pictureOf(preview)) !== first, "the preview stays the same");
    const name = await choice.inputValue();
    await press(page, "Start");
    await page.locator("[data-tick]").waitFor();
    await page.getByText(name).first().waitFor();
  });

  await check("a mistake in a drawn map is named, and the drawing is kept", async (page) => {
    await page.getByRole("link", { name: "Play", exact: true }).click();
    await page.getByLabel(/^Rules/).selectOption("battle");
    await page.getByLabel(/^Map/).selectOption("Draw your own");
    await page.getByLabel(/^Your map/).fill("S..x.\n....S");
    await press(page, "Start");
    await page.getByText(/row 1, column 4/).waitFor();
    await page.getByRole("link", { name: "Change the game" }).click();
    assert.equal(await page.getByLabel(/^Your map/).inputValue(), "S..x.\n....S");
    await page.getByLabel(/^Your map/).fill("S....\n....S");
    await press(page, "Start");
    await page.getByText(/battle.*a drawn map/).waitFor();
  });

  await check("a downloaded page plays with no network", async (page, server) => {
    const players = [{ name: MARKUP, bot: "bfs" }, "shortcut"];
    const { id, tick } = await server.playOut("matches", { players, seed: 3 });
    await page.goto(`${server.url}/#/match/${id}`);
    await page.getByText("Download", { exact: true }).click();
    const downloading = page.waitForEvent("download");
    await page.getByRole("link", { name: "Web page" }).click();
    const download = await downloading;
    const file = join(server.cwd, download.suggestedFilename());
    assert.match(file, /-vs-shortcut-[\d-]+\.html$/);
    await download.saveAs(file);

    const reader = await browser.newPage({ offline: true });
    const problems = [];
    reader.on("pageerror", (error) => problems.push(error.message));
    reader.on("console", (entry) => problems.push(entry.text()));
    reader.on("request", (sent) => /^(file|data):/.test(sent.url()) || problems.push(sent.url()));
    await reader.goto(pathToFileURL(file).href);
    await reader.getByRole("heading", { name: MARKUP }).waitFor();
    await seeMovement(reader.locator("canvas.board").last());
    await press(reader, "Last tick");
    await reader.locator(`[data-tick="${tick}"]`).waitFor();
    assert.equal(await reader.locator("img[src=x]").count(), 0);
    assert.deepEqual([...problems, ...(await seriousFaults(reader))], []);
    await reader.close();
  });
});
