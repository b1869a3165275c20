// A first Snakepit bot.
//
// node bot.js ws://127.0.0.1:8080/ws   plays one match; with SNAKEPIT_TOKEN set, as an entrant
// node bot.js ADDRESS --ladder snek    as an entrant, plays rated matches against others
// snakepit play "exec:node bot.js"     plays on stdin and stdout

/**
 * @typedef {[number, number]} Cell
 * @typedef {{ player: number, body: Cell[] }} Snake
 * @typedef {{ match: string, tick: number, you: number, width: number, height: number,
 *   snakes: Snake[], food: { at: Cell }[], walls?: Cell[] }} Turn
 */

const NAME = "starter";
const PLAY = { type: "play", rules: "snek", opponents: ["shortcut"] };
/** @type {Record<string, Cell>} */
const STEPS = { up: [0, -1], down: [0, 1], left: [-1, 0], right: [1, 0] };

/**
 * Edit this. It takes the free cell nearest to the food. Use console.error to debug.
 * @param {Turn} turn
 */
function chooseMove(turn) {
  const body = turn.snakes.find((snake) => snake.player === turn.you)?.body ?? [];
  const taken = turn.snakes.flatMap((snake) => snake.body).concat(turn.walls ?? []);
  const [headX, headY] = body[0] ?? [0, 0];
  const [goalX, goalY] = turn.food[0]?.at ?? body.at(-1) ?? [0, 0];
  let best = { move: "up", distance: Infinity };
  for (const [move, [stepX, stepY]] of Object.entries(STEPS)) {
    const [x, y] = [headX + stepX, headY + stepY];
    if (x < 0 || y < 0 || x >= turn.width || y >= turn.height) continue;
    if (taken.some((cell) => cell[0] === x && cell[1] === y)) continue;
    const distance = Math.abs(x - goalX) + Math.abs(y - goalY);
    if (distance < best.distance) best = { move, distance };
  }
  return best.move;
}

/** @param {Turn} turn */
function answer(turn) {
  const { match, tick } = turn;
  return JSON.stringify({ type: "move", match, tick, move: chooseMove(turn) });
}

/** @param {string} problem */
function fail(problem) {
  console.error(problem);
  return process.exit(1);
}

/** @returns {typeof WebSocket} */
function socketClass(fallback = "ws") {
  try {
    return globalThis.WebSocket ?? require(fallback);
  } catch {
    return fail("Run `npm install ws` in this file's folder, or use Node 22 or later.");
  }
}

function dial(url = "ws://127.0.0.1:8080/ws", ladder = "", resume = "") {
  const token = process.env.SNAKEPIT_TOKEN;
  const site = (url.includes("://") ? url : `http://${url}`)
    .replace(/^ws(s?):/, "http$1:")
    .replace(/\/*(\/ws)?$/, "");
  const server = new (socketClass())(`ws${site.slice(4)}/ws`);
  server.onopen = () => server.send(JSON.stringify({ type: "hello", name: NAME, token, resume }));
  server.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.type === "turn") {
      server.send(answer(message));
    } else if (message.type === "welcome") {
      console.log("Connected as", message.name);
      if (ladder) server.send(JSON.stringify({ type: "ladder", rules: ladder }));
      if (!token && !resume) server.send(JSON.stringify(PLAY));
      resume = message.resume;
    } else if (message.type === "start") {
      console.log(`Playing. Watch at ${site}/#/match/${message.match}`);
    } else if (message.type === "out") {
      console.log(`Out with ${message.score} points (${message.reason}). Others play on.`);
    } else if (message.type === "end") {
      /** @type {{ rank: number, name: string, score: number, reason: string }[]} */
      const results = message.results;
      for (const { rank, name, score, reason } of results.sort((a, b) => a.rank - b.rank)) {
        console.log(`${rank}. ${name}: ${score} points, ${reason}`);
      }
      if (!token) process.exit();
    } else if (message.type === "error") {
      console.error(message.message);
      if (!["bad_resume", "shutting_down", "not_stored"].includes(message.code)) process.exit(1);
      resume = "";
    }
  };
  // Some versions of Node report a failure by both events, and some by one.
  server.onerror = server.onclose = () => {
    server.onerror = server.onclose = () => {};
    console.error(`${site}: no connection; trying again`);
    setTimeout(() => dial(url, ladder, resume), 1000);
  };
}

function readArguments() {
  const { values, positionals } = require("node:util").parseArgs({
    options: { ladder: { type: "string" } },
    strict: false,
  });
  const { ladder } = values;
  if (ladder === undefined) return [positionals[0]];
  if (typeof ladder !== "string" || !/^\w+$/.test(ladder)) {
    return fail("--ladder needs RULES, as in --ladder snek");
  }
  if (!process.env.SNAKEPIT_TOKEN) fail("--ladder needs SNAKEPIT_TOKEN; ask the host for a token");
  return [positionals[0], ladder];
}

if (process.argv[2] || process.stdin.isTTY) {
  dial(...readArguments());
} else {
  const lines = require("node:readline").createInterface({ input: process.stdin });
  lines.on("line", (line) => {
    const message = JSON.parse(line);
    if (message.type === "turn") console.log(answer(message));
  });
}
