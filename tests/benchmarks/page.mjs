// Times drawing and seeking in Chromium, and rewrites their table in docs/performance.md.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { launchChromium, root, SERVE, webPackage, withPage } from "../web-client/harness.mjs";

const median = (times) => `${times.sort((a, b) => a - b)[times.length >> 1].toFixed(1)} ms`;

const drawing = webPackage("esbuild").buildSync({
  stdin: {
    contents:
      'export * from "./draw_board"; export * from "../ui/palette"; export * from "../net/match_state";',
    resolveDir: join(root, "web-client/src/board"),
  },
  bundle: true,
  globalName: "drawing",
  write: false,
}).outputFiles[0].text;

function timeFrames(snapshot) {
  const { drawBoard, fromSnapshot, DARK } = globalThis.drawing;
  const {
    header: { rules },
    boards,
  } = fromSnapshot(snapshot);
  const pens = boards.map(() =>
    Object.assign(document.createElement("canvas"), { width: 240, height: 240 }).getContext("2d"),
  );
  return Array.from({ length: 100 }, () => {
    const began = performance.now();
    pens.forEach((pen, i) => drawBoard(pen, { rules, board: boards[i], palette: DARK }, 0.5));
    // Reading a pixel makes the browser really draw.
    for (const pen of pens) pen.getImageData(0, 0, 1, 1);
    return performance.now() - began;
  });
}

async function timeSeeks() {
  const slider = document.querySelector("[type=range]");
  const times = [];
  for (let tick = slider.max - 100; tick > 20_000; tick -= 9_000) {
    const began = performance.now();
    slider.value = tick;
    slider.dispatchEvent(new Event("input"));
    while (!document.querySelector(`[data-tick="${tick}"]`))
      await new Promise(requestAnimationFrame);
    times.push(performance.now() - began);
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  return times;
}

const browser = await launchChromium();
await withPage(browser, SERVE, async (page, server) => {
  await page.locator("canvas").first().waitFor();
  const sent = await page.evaluate(() =>
    performance.getEntries().reduce((sum, file) => sum + (file.encodedBodySize ?? 0), 0),
  );
  // The lobby would watch these matches, which slows them.
  await page.goto("about:blank");
  const game = { rules: "classic", size: 30, seed: 2 };
  const race = await server.playOut("matches", { ...game, players: Array(16).fill("perturbed") });
  const long = await server.playOut("matches", { ...game, players: ["hamilton"] });
  const { snapshot } = await server.api(`matches/${race.id}/frames?from=53000&count=0`);
  await page.goto(`${server.url}/#/match/${long.id}?tick=0`);
  await page.locator("[type=range]").waitFor();
  const seeks = await page.evaluate(timeSeeks);
  await page.goto("about:blank");
  await page.addScriptTag({ content: drawing });
  const rows = [
    ["What", "Measured"],
    ["A frame of sixteen 30×30 boards", median(await page.evaluate(timeFrames, snapshot))],
    [`A seek in a replay of ${long.tick.toLocaleString("en")} ticks`, median(seeks)],
    ["The first page as sent, with its typeface", `${Math.ceil(sent / 1024)} KiB`],
  ];
  const write =
    "import figures, json, sys; figures.write_table('performance.md', 'page', json.load(sys.stdin))";
  execFileSync("python3", ["-c", write], {
    cwd: join(root, "tests/benchmarks"),
    input: JSON.stringify(rows),
  });
  console.table(rows);
});
await browser.close();
