// Two weeks of a class of 30, as its teacher and its weakest student meet them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";

import { launchChromium, OPERATOR, press, SERVE, until, withPage } from "./harness.mjs";

const LATE = "Zoë <b>/#?%";
const NAMES = [...Array.from({ length: 29 }, (_, i) => `student ${i + 1}`), LATE];
const [CORRECTED, WEAKEST] = [NAMES[6], NAMES[20]];

const circling = (moves) => `def choose_move(turn):
    print("thinking about", turn["tick"])
    return ["down", "right", "up", "left"][min(turn["tick"], ${moves}) // 2 % 4]
`;
// Its check is a lone game, so it passes that.
const crashing = `import json, sys
for message in map(json.loads, sys.stdin):
    if message["type"] == "start":
        crowded = len(message["players"]) > 2
    if message["type"] == "turn":
        if crowded and message["tick"] == 3:
            raise ValueError("too many rivals")
        print(json.dumps({"move": ["down", "right", "up", "left"][message["tick"] // 2 % 4]}), flush=True)
`;

async function handIn(server, name, token, source) {
  const url = `${server.url}/api/v1/entrants/${encodeURIComponent(name)}/versions`;
  const headers = { Authorization: `Bearer ${token}` };
  const { version } = await (
    await fetch(`${url}?filename=bot.py`, { method: "POST", headers, body: source })
  ).json();
  await until(
    async () => (await (await fetch(`${url}/${version}`, { headers })).json()).state === "ok",
    `${name} did not pass`,
  );
}

async function downloaded(page, click) {
  const [download] = await Promise.all([page.waitForEvent("download"), click()]);
  const text = readFileSync(await download.path(), "utf8");
  assert.ok(text.startsWith("\uFEFF"));
  return text.trimEnd().split("\r\n").slice(1);
}

function answer(page, text) {
  page.once("dialog", (dialog) => dialog.accept(text));
}

async function issueTokens(page) {
  for (const names of [NAMES.slice(0, -1), NAMES]) {
    await page.getByLabel("Entrant's name").fill(names.join("\n"));
    await press(page, "Issue a token to each");
    await page.getByRole("status").getByText(names.at(-1), { exact: true }).waitFor();
  }
  const rows = await downloaded(page, () => press(page, "Download the tokens"));
  return Object.fromEntries(rows.map((row) => /^"(.*)",(\w+)$/.exec(row).slice(1)));
}

async function findOwnFailure(page, standings, token) {
  await page.addInitScript((token) => localStorage.setItem("entrant", token), token);
  await page.goto(standings);
  const last = page.getByLabel("Standings").getByRole("row").last().getByRole("link");
  assert.equal(await last.textContent(), WEAKEST);
  await last.click();
  await page.getByText("Forfeited in 2 of 2 games").waitFor();
  await page.getByRole("link", { name: "See its worst game" }).click();
  for (const again of [false, true]) {
    if (again) await page.reload();
    await page.locator('[data-tick="3"]').waitFor();
    await page
      .getByLabel("The bot's output")
      .locator("[aria-current=true]")
      .getByText("ValueError: too many rivals")
      .waitFor();
    assert.equal(
      await page.locator("canvas.board").getAttribute("aria-label"),
      `The board of ${WEAKEST}`,
    );
    await until(() => /\?player=\d+&tick=3$/.test(page.url()), "the address has no tick");
  }
  await press(page, "All players");
  await page.getByRole("button", { name: `Show the board of ${NAMES[0]}`, exact: true }).click();
  await page.getByText("Only the bot's author and the host").waitFor();
}

async function runCourse(browser, page, server) {
  await page.goto(`${server.url}/#/host`);
  await page.getByLabel("Operator token").fill(OPERATOR);
  await press(page, "Sign in");
  const tokens = await issueTokens(page);
  assert.deepEqual(Object.keys(tokens), NAMES);
  const sources = { [WEAKEST]: crashing, [CORRECTED]: circling(0) };
  await Promise.all(
    NAMES.slice(0, -1).map((name, i) =>
      handIn(server, name, tokens[name], sources[name] ?? circling(20 + i)),
    ),
  );

  await until(async () => (await page.getByText("Version 1").count()) === 29, "not all are listed");
  await press(page, "Add everyone who has handed in");
  await page.reload();
  await page.getByLabel("Tournament name").fill("Week 1");
  await page.getByText("29 players will play 1,624 matches.").waitFor();
  await page.getByLabel("Format").selectOption("series");
  await page.getByLabel("Games").fill("2");
  await page.getByText("29 players will play 2 matches.").waitFor();
  await press(page, "Start the tournament");
  await page.getByText("Finished").waitFor();
  const week = `tournaments/${page.url().split("/").at(-1)}`;
  const scores = async () =>
    Object.fromEntries((await server.api(week)).standings.map((row) => [row.name, row.mean_score]));
  const before = await scores();

  await handIn(server, LATE, tokens[LATE], circling(30));
  await handIn(server, CORRECTED, tokens[CORRECTED], circling(60));
  await page.getByText(/^Amend: add/).click();
  await press(page, `Add ${LATE}`);
  await page.getByLabel(`${CORRECTED} (has a newer version)`).selectOption("Play version 2");
  await press(page, "Amend the tournament");
  await page.getByText(`Added ${LATE}. Corrected ${CORRECTED}.`).waitFor();
  await page.getByText(/Finished .* 4 matches .* amended/).waitFor();
  const after = await scores();
  assert.deepEqual(
    NAMES.filter((name) => after[name] !== before[name]),
    [CORRECTED, LATE],
  );
  const grades = await downloaded(page, () =>
    page.getByRole("link", { name: "Grade sheet" }).click(),
  );
  assert.equal(grades.length, 30);
  assert.match(grades.at(-1), new RegExp(`^${WEAKEST},30,2,0,.*code 1; it last said: .*line`));

  answer(page, "Week 2");
  await press(page, "Run again");
  await page.getByRole("heading", { name: "Week 2" }).waitFor();
  await page.getByText("Finished").waitFor();
  const student = await browser.newPage();
  await findOwnFailure(student, page.url(), tokens[WEAKEST]);
  await student.close();

  await page.getByLabel("Standings").getByRole("link", { name: LATE }).click();
  await page.getByRole("heading", { name: LATE }).waitFor();
  await page.getByLabel("A chart of its snek rating over time").locator("canvas").waitFor();
  await page.getByLabel("Places").getByRole("link", { name: "Week 1" }).click();
  answer(page, "Practice");
  await press(page, "Rename");
  await page.getByRole("heading", { name: "Practice" }).waitFor();
  answer(page);
  await press(page, "Delete");
  await page
    .getByRole("listitem")
    .filter({ hasText: new RegExp(`^Week 2.*${new Date().getFullYear()}`) })
    .waitFor();
  assert.equal((await server.api("tournaments")).tournaments.length, 1);
}

test("a course", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const flags = [...SERVE, "--submissions", "--ladder-games", "1", "--start-ms", "60000"];
  await withPage(browser, flags, (page, server) => runCourse(browser, page, server));
});
