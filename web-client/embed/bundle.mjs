// Bundles the page and writes it out as the C++ file that web_client_assets.hpp declares.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { selfContainedOpenApi } from "./openapi.mjs";

/** @type {Record<string, string>} */
const contentTypes = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".json": "application/json",
  ".woff": "font/woff",
  ".woff2": "font/woff2",
};

/** @param {Uint8Array} bytes */
function stringLiteral(bytes) {
  const escaped = Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  return `{"${escaped.join("")}", ${String(bytes.length)}}`;
}

/** @param {Uint8Array} bytes */
function form(bytes) {
  const hash = createHash("sha256").update(bytes).digest("hex").slice(0, 20);
  return `{${stringLiteral(bytes)}, "\\"${hash}\\""}`;
}

const { outputFiles } = buildSync({
  entryPoints: ["src/main.tsx", "src/index.html", "src/icon.svg"],
  loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
  bundle: true,
  // What the page loads with import() gets a file of its own.
  splitting: true,
  format: "esm",
  minify: true,
  target: "es2022",
  outdir: "/",
  write: false,
});

/** The page that an exported match is added to. All that it needs is inside it. */
function offlinePage() {
  const parts = buildSync({
    entryPoints: ["src/offline.tsx"],
    loader: { ".woff2": "dataurl" },
    bundle: true,
    minify: true,
    target: "es2022",
    outdir: "/",
    write: false,
  }).outputFiles;
  const part = (/** @type {string} */ ending) =>
    parts.find(({ path }) => path.endsWith(ending))?.text;
  const inside = `<style>${part(".css")}</style>\n<script type="module">${part(".js")}</script>`;
  const page = readFileSync("src/offline.html", "utf8").replace(
    "</head>",
    () => `${inside}</head>`,
  );
  return {
    path: "offline.html",
    contents: Buffer.from(page.replace(/<\/body>\s*<\/html>\s*$/, "")),
  };
}

const typeface = "web-client/node_modules/@fontsource/outfit";
const served = [
  // For the names in a GIF.
  `${typeface}/files/outfit-latin-600-normal.woff`,
  `${typeface}/files/outfit-latin-ext-600-normal.woff`,
  "protocol/schema/protocol.schema.json",
  "bots/starters/bot.py",
  "bots/starters/bot.js",
  "bots/starters/bot.cpp",
  "bots/starters/bot.c",
  "bots/starters/Bot.java",
  "web-client/starters/choose_move.py",
  "web-client/starters/choose_move.js",
].map((path) => ({ path, contents: readFileSync(`../${path}`) }));

const openApi = {
  path: "openapi.json",
  contents: Buffer.from(selfContainedOpenApi("../protocol/schema")),
};

const licence = { path: "typeface-licence.txt", contents: readFileSync(`../${typeface}/LICENSE`) };

const rows = [...outputFiles, ...served, openApi, licence, offlinePage()].map(
  ({ path, contents }) => {
    const type = contentTypes[extname(path)] ?? "text/plain; charset=utf-8";
    const gzipped = gzipSync(contents, { level: 9 });
    return `    {"/${basename(path)}", "${type}", ${form(contents)}, ${form(gzipped)}},`;
  },
);

writeFileSync(
  process.argv[2] ?? "web_client_assets.cpp",
  `#include "web_client_assets.hpp"

const snakepit::WebAsset* snakepit::find_web_asset(std::string_view path) {
  static constexpr WebAsset assets[] = {
${rows.join("\n")}
  };
  for (const WebAsset& asset : assets) {
    if (asset.path == path) return &asset;
  }
  return nullptr;
}
`,
);
