// Battlesnake bots on Node's HTTP server, one for each first segment of the path. It prints its port.
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";

let connections = 0;
const circle = (game) => JSON.stringify({ move: ["up", "right", "down", "left"][game.turn % 4] });

const shouting = (game, text) => circle(game).replace("}", `,"shout":"${text}"}`);
const zip = (response, text) => response.setHeader("Content-Encoding", "gzip").end(gzipSync(text));

const bots = {
  sound: (response, game) => response.end(circle(game)),
  chunked(response, game) {
    response.write(circle(game).slice(0, 5));
    setImmediate(() => response.end(circle(game).slice(5)));
  },
  old: (response, game) => response.socket.end(`HTTP/1.0 200 OK\r\n\r\n${circle(game)}`),
  closing: (response, game) => response.setHeader("Connection", "close").end(circle(game)),
  // Closes without saying that it will.
  sly: (response, game) => response.end(circle(game), () => response.req.socket.destroy()),
  slow() {},
  error: (response, game) => response.writeHead(500).end(circle(game)),
  garbage: (response) => response.end("<html>"),
  sideways: (response) => response.end('{"move":"sideways"}'),
  noise: (response) => response.socket.end("\0\0 not HTTP\r\n\r\n"),
  huge: (response, game) => response.end(circle(game).padEnd(1 << 20)),
  redirect: (response) => response.writeHead(307, { Location: "http://localhost:1/move" }).end(),
  loop: (response) => response.writeHead(308, { Location: "move" }).end(),
  moved: (response) => response.writeHead(307, { Location: "../sound/move" }).end(),
  zipped: (response, game) => zip(response, circle(game)),
  bomb: (response, game) => zip(response, circle(game).padEnd(1 << 24)),
  capital: (response, game) => response.end(circle(game).replace("move", "Move")),
  latin: (response, game) => response.end(shouting(game, "caf\xe9"), "latin1"),
  halved: (response, game) => response.end(shouting(game, "\\ud83d \\udc0d \\\\ud83d")),
  rude: (response) => response.socket.destroy(),
};

const server = createServer((request, response) => {
  const [, name, route] = request.url.split("/");
  let body = "";
  request.on("data", (chunk) => (body += chunk));
  request.on("end", () => {
    if (route === "move" || name === "rude") bots[name](response, body && JSON.parse(body));
    else response.end(JSON.stringify({ connections }));
  });
});
server.on("connection", () => connections++);
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
