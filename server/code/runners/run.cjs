// Runs a JavaScript bot, which is a whole program or a file that only defines chooseMove(turn).
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");

const [name, type] = process.argv.slice(2);
const file = path.resolve(name);
const source = fs.readFileSync(file, "utf8");

Error.prepareStackTrace = (error, frames) => {
  const own = frames.filter((frame) => !/^node:|\.snakepit\//.test(frame.getFileName() ?? "node:"));
  return [Error.prototype.toString.call(error), ...(own.length ? own : [name])].join("\n    at ");
};

// The code of a file, and of the bot's other files that it names, without comments.
function codeOf(start, seen = new Set()) {
  if (seen.has(start) || !/\.[cm]?js$/i.test(start)) return "";
  seen.add(start);
  const code = fs.readFileSync(start, "utf8").replace(/(?<!\S)\/\/.*|\/\*[^]*?\*\//g, "");
  const others = [...code.matchAll(/["'](\.\.?\/[^"'\n]*)["']/g)].map(([, other]) => {
    try {
      return codeOf(Module.createRequire(start).resolve(other), seen);
    } catch {
      return "";
    }
  });
  return code + others.join("");
}

function fail(problem) {
  console.error(`${name} ${problem}`);
  process.exit(1);
}

function loadCommonJs() {
  // By itself first, so that a syntax error at its end does not show the line that is added.
  require("node:vm").compileFunction(source, [], { filename: file });
  const bot = (Module._cache[file] = new Module(file));
  Object.assign(bot, { filename: file, paths: Module._nodeModulePaths(path.dirname(file)) });
  const found = bot._compile(
    `${source}\n;return typeof chooseMove === "function" && chooseMove`,
    file,
  );
  return found || bot.exports;
}

function callEachTurn(exported) {
  const choices = [
    exported?.chooseMove,
    globalThis.chooseMove,
    exported?.default?.chooseMove,
    exported?.default,
    exported,
  ];
  const chooseMove = choices.find((choice) => typeof choice === "function");
  if (!chooseMove) fail("must define chooseMove(turn), outside any class or block");
  let thinking;
  const answer = (turn) => {
    const { tick } = turn;
    const send = (move) => {
      const fields = move?.constructor === Object ? move : { move: move ?? null };
      fs.writeSync(1, `${JSON.stringify({ type: "move", tick, ...fields })}\n`);
    };
    const move = chooseMove(turn);
    return move instanceof Promise ? move.then(send) : send(move);
  };
  const lines = require("node:readline").createInterface({ input: process.stdin });
  lines.on("line", (line) => {
    const turn = JSON.parse(line);
    if (turn.type === "turn")
      thinking = thinking ? thinking.then(() => answer(turn)) : answer(turn);
  });
  lines.on("close", () => Promise.resolve(thinking).then(() => process.exit()));
}

const code = codeOf(file);
const readsStdin = /\bstdin\b|\bread\w*\(\s*0\b/.test(code);
// A test block may read stdin, but only a whole program also writes the key "move".
const speaksProtocol = readsStdin && /["']move\\?["']|[{,]\s*move\s*[:,}]/.test(code);
process.argv.splice(1, Infinity, file);
if (speaksProtocol || (readsStdin && !/\bchooseMove\b/.test(code))) {
  Module.runMain();
} else {
  Object.defineProperty(process, "stdout", { get: () => process.stderr });
  if (type === "module") import(require("node:url").pathToFileURL(file)).then(callEachTurn);
  else callEachTurn(loadCommonJs());
}
