// From an invitation's link to a rating, as a host and a student meet it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";

import {
  launchChromium,
  OPERATOR,
  press,
  root,
  SERVE,
  until,
  webPackage,
  withPage,
} from "./harness.mjs";

const MARKUP = "<img src=x onerror=alert(1)>";
const GOES_UP = 'def choose_move(turn):\n    return "up"\n';

const codeBox = (page) => page.getByRole("textbox", { name: /^Your .* code$/ });
const codeIn = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");
const seeCode = (page, text) => codeBox(page).getByText(text).first().waitFor();

async function write(page, text) {
  await codeBox(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function joinBy(page, link, name) {
  await page.goto(link);
  await page.getByLabel(/^Your name/).fill(name);
  await press(page, "Join");
}

async function joinAs(page, server, name) {
  const { code } = await server.api("invites", {});
  await joinBy(page, `${server.url}/#/join/${code}`, name);
  await seeCode(page, "def choose_move");
  await page.getByLabel(/^Seed/).fill("1");
}

async function signInAsHost(page, server) {
  await page.goto(`${server.url}/#/host`);
  await page.getByLabel("Operator token").fill(OPERATOR);
  await press(page, "Sign in");
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const files = new DataTransfer();
      files.items.add(new File([new Uint8Array(bytes)], name));
      return files;
    },
    [name, [...bytes]],
  );
  await codeBox(page).dispatchEvent("drop", { dataTransfer });
}

/** Does something that must ask first, and answers. */
async function answering(page, answer, act) {
  await Promise.all([page.waitForEvent("dialog").then((dialog) => dialog[answer]()), act()]);
}

/** What a scanner reads from a picture of the element. */
async function scan(page, element) {
  const png = [...(await element.screenshot())];
  const { pixels, width, height } = await page.evaluate(async (png) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(png)]));
    const { width, height } = image;
    const canvas = new OffscreenCanvas(width, height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    return { pixels: canvas.getImageData(0, 0, width, height).data.join(), width, height };
  }, png);
  return webPackage("jsqr")(Uint8ClampedArray.from(pixels.split(",")), width, height)?.data;
}

test("handing in", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const check = (name, body, options) =>
    t.test(name, () => withPage(browser, [...SERVE, "--submissions"], body, options));
  /** On another computer, where the server's refusals may be logged. */
  const elsewhere = () => browser.newPage();

  await check("a student goes from a link to a rating", async (page, server) => {
    await joinAs(page, server, "ada");
    await codeBox(page).getByText("# Take the free cell").click();
    await page.keyboard.press("End");
    await page.keyboard.type('\nprint("square", turn["tick"] ** 2)');
    await press(page, "Try it");
    await page.getByRole("slider", { name: "Tick" }).fill("7");
    const now = page.getByLabel("What your bot printed").locator("[aria-current=true]");
    await now.getByText(/^square 49\s+at \[\d+, \d+\] going \w+$/).waitFor();
    await press(page, "Step back");
    await now.getByText("square 36").waitFor();

    await press(page, "Hand in");
    await page.getByText("Version 1 passed its check").waitFor();
    await page.getByLabel("Your ratings").getByText("v1").first().waitFor();
    await page.getByRole("link", { name: "Lobby" }).click();
    await page.getByLabel("Ladder").getByRole("rowheader", { name: "ada v1" }).first().waitFor();

    await signInAsHost(page, server);
    await page.getByLabel(/^Players/).fill("bfs");
    await press(page, "Add everyone who has handed in");
    assert.equal(await page.getByLabel(/^Players/).inputValue(), "bfs\nentrant:ada");
    await press(page, "Start the tournament");
    await page.getByText("Finished").waitFor();
  });

  await check("an error is marked at its line until the next edit", async (page, server) => {
    await joinAs(page, server, "ada");
    await write(page, 'def choose_move(turn):\n    turn["fod"]\n    return "up"\n');
    await press(page, "Try it");
    assert.equal(await page.locator(".faulty").textContent(), '    turn["fod"]');
    await seeCode(page, "KeyError");
    await write(page, "\n\ndef choose_move(turn)\n    pass\n");
    await page.locator(".faulty").waitFor({ state: "detached" });
    await press(page, "Hand in");
    await page.getByText("Version 1 failed its check").waitFor();
    assert.equal(await page.locator(".faulty").textContent(), "def choose_move(turn)");
  });

  await check("each starter plays", async (page, server) => {
    await joinAs(page, server, "ada");
    for (const [language, words] of [
      ["JavaScript", "function chooseMove"],
      ["C", "#include"],
      ["Java", "public class Bot"],
    ]) {
      await page.getByLabel("Language").selectOption(language);
      await seeCode(page, words);
      // A build gives way to all else, so on a busy machine it is slow.
      const reply = page.waitForResponse(/trials/, { timeout: 300_000 });
      await press(page, "Try it");
      const { ok, problem } = await (await reply).json();
      assert.ok(ok, `${language}: ${problem}`);
      await page.getByText(/with a score of [1-9]/).waitFor();
    }
  });

  await check("drafts outlast a reload, and go only after a question", async (page, server) => {
    await joinAs(page, server, "ada");
    await write(page, "# my python");
    await page.getByLabel("Language").selectOption("Java");
    await seeCode(page, "public class Bot");
    await write(page, "// my java");
    await page.reload();
    await seeCode(page, "// my java");
    await page.getByLabel("Language").selectOption("Python");
    await seeCode(page, "# my python");
    await answering(page, "dismiss", () => press(page, "Start over"));
    assert.equal(await codeIn(page), "# my python");

    const tab = await page.context().newPage();
    await tab.goto(page.url());
    await write(tab, "# from another tab");
    await seeCode(page, "# from another tab");

    await press(page, "Copy token");
    const token = await page.evaluate(() => navigator.clipboard.readText());
    await answering(page, "accept", () => press(page, "Sign out"));
    await tab.getByText("Joined before?").waitFor();
    assert.deepEqual(await page.evaluate(() => Object.keys(localStorage)), []);
    await page.getByLabel("Your token").fill(OPERATOR);
    await press(page, "Sign in");
    await page.getByText("not the token of an entrant").waitFor();
    await page.getByLabel("Your token").fill(token);
    await press(page, "Sign in");
    await seeCode(page, "def choose_move");
  });

  await check("a dropped file opens as Notepad saved it", async (page, server) => {
    await joinAs(page, server, "ada");
    await write(page, "# typed");
    const text = "# café\r\npass";
    const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
    await answering(page, "dismiss", () => drop(page, "bot.py", utf16));
    assert.equal(await codeIn(page), "# typed");
    const forms = [
      utf16,
      Buffer.from(utf16).swap16(),
      Buffer.from(`\ufeff${text}`),
      Buffer.from(text, "latin1"),
    ];
    for (const bytes of forms) {
      await write(page, "# typed");
      await answering(page, "accept", () => drop(page, "bot.py.txt", bytes));
      await seeCode(page, "pass");
      assert.equal(await codeIn(page), "# café\npass");
    }
    await drop(page, "mine.cpp", readFileSync(join(root, "bots/starters/bot.c")));
    await page.getByRole("textbox", { name: "Your C++ code" }).waitFor();
  });

  await check("a zip is handed in as it is, and a version opens again", async (page, server) => {
    await joinAs(page, server, "ada");
    await write(page, GOES_UP);
    await press(page, "Hand in");
    await page.getByText("Version 1 passed its check").waitFor();
    await write(page, "# typed");

    writeFileSync(join(server.cwd, "bot.py"), "from brain import choose_move\n");
    writeFileSync(join(server.cwd, "brain.py"), GOES_UP);
    execFileSync("python3", ["-m", "zipfile", "-c", "my bot.zip", "bot.py", "brain.py"], {
      cwd: server.cwd,
    });
    await page.getByLabel("Open a file").setInputFiles(join(server.cwd, "my bot.zip"));
    await page.getByText("send it as it is").waitFor();
    await press(page, "Hand in");
    await page.getByText("Version 2 passed its check").waitFor();
    assert.equal((await server.api("entrants/ada/versions/2")).filename, "my bot.zip");
    await press(page, "Back to the editor");
    await seeCode(page, "# typed");
    await answering(page, "accept", () => press(page, "Open version 1"));
    await seeCode(page, "choose_move");
    assert.equal(await codeIn(page), GOES_UP);
  });

  await check("the keyboard is not trapped, nor taken by the replay", async (page, server) => {
    await joinAs(page, server, "ada");
    await press(page, "Try it");
    await page.getByRole("slider", { name: "Tick" }).waitFor();
    const hasFocus = () => codeBox(page).evaluate((box) => box.matches(":focus"));
    await page.getByRole("button", { name: "Start over" }).focus();
    await page.keyboard.press("Tab");
    assert.ok(await hasFocus());
    await page.keyboard.press("Tab");
    assert.ok(!(await hasFocus()));
    await write(page, "d");
    await page.keyboard.type(" = d + 1");
    await page.keyboard.press("Tab");
    assert.equal(await codeIn(page), "    d = d + 1");
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    assert.ok(!(await hasFocus()));
  });

  await check(
    "names, output and errors stay text",
    async (page, server) => {
      const name = "<img src=x>?#%&";
      await joinAs(page, server, name);
      await page.getByRole("heading", { name: `${name}'s bot` }).waitFor();
      await write(page, `def choose_move(turn):\n    print("${MARKUP}")\n    return "up"\n`);
      await press(page, "Try it");
      await page.getByLabel("What your bot printed").getByText(MARKUP).first().waitFor();
      await press(page, "Hand in");
      await page.getByLabel("Latest games").getByText(name).first().waitFor();
      await write(page, `def choose_move(turn):\n    raise ValueError("${MARKUP}")\n`);
      await press(page, "Try it");
      await codeBox(page).locator(".fault").getByText(MARKUP).waitFor();
      assert.equal(await page.locator("main img[src]").count(), 0);
      await page.getByRole("link", { name: "Lobby" }).click();
      await page.getByLabel("Ladder").getByText(name).first().waitFor();
      assert.equal(await page.locator("main img[src]").count(), 0);
    },
    { viewport: { width: 390, height: 800 } },
  );

  await check("a host invites with a QR code, and revokes", async (page, server) => {
    await signInAsHost(page, server);
    await page.getByLabel("How many may join").fill("2");
    await page.getByLabel("Expires").selectOption("In a day");
    await press(page, "Make a link");
    await page.getByText("work only on this computer").waitFor();
    const link = await scan(page, page.getByRole("img", { name: "The link as a QR code" }));
    await press(page, "Show large");
    await page.getByRole("dialog").getByText(link, { exact: true }).waitFor();
    await press(page, "Close");

    await joinBy(await elsewhere(), link, "ada");
    await page.getByText(/1 of 2 joined · until/).waitFor();
    const late = await elsewhere();
    await joinBy(late, link, "ada");
    await late.getByRole("alert").getByText(/ada/).waitFor();
    await answering(page, "accept", () => page.getByLabel(/^Revoke the invitation/).click());
    await page.getByText(link).first().waitFor({ state: "detached" });
    await joinBy(late, link, "bob");
    await late.getByRole("alert").getByText(/invit/).waitFor();
  });

  await check(
    "the first page fetches neither CodeMirror nor the QR library",
    async (page, server) => {
      const scripts = [];
      page.on("request", (sent) => sent.resourceType() === "script" && scripts.push(sent.url()));
      await page.reload();
      await page.getByRole("link", { name: "Editor" }).waitFor();
      assert.deepEqual(scripts, [`${server.url}/main.js`]);
      assert.doesNotMatch(await (await fetch(scripts[0])).text(), /cm-content|h1v1h-1z/);
      await joinAs(page, server, "ada");
      await until(() => scripts.length === 2, "the editor is not one more script");
      assert.match(await (await fetch(scripts[1])).text(), /cm-content/);
    },
  );

  await t.test("a server that takes no code has no editor", () =>
    withPage(browser, SERVE, async (page, server) => {
      await page.goto(`${server.url}/#/editor`);
      await page.getByText("This server does not take code").waitFor();
      assert.equal(await page.getByRole("link", { name: "Editor" }).count(), 0);
    }),
  );
});
