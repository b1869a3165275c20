import test from "node:test";

import { launchChromium, seeMovement, withPage } from "./harness.mjs";

test("watching", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());

  await t.test("the first page shows snakes moving, with a countdown", () =>
    withPage(browser, ["serve", "--port", "0"], async (page) => {
      await seeMovement(page.locator("canvas").first());
      await page
        .getByText(/TIMEOUT in \d+/)
        .first()
        .waitFor();
    }),
  );

  await t.test("play --watch waits for the browser and shows the end", () =>
    withPage(browser, "play bfs --watch --size 4 --seed 1 --tick-ms 10".split(" "), (page) =>
      page.getByText(/ended: /).waitFor(),
    ),
  );
});
