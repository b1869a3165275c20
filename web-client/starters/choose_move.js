// chooseMove runs every tick. Return "up", "down", "left" or "right".
// A cell is [x, y]. [0, 0] is the top left, and y grows downward.
//
// turn.width, turn.height   the size of the board
// turn.you      your player number
// turn.snakes   each has player, body (cells, head first), score
//               and moves_left (until it must eat, or null)
// turn.food     each has at (a cell) and value
// turn.hazards  cells that drain health in a battle

const STEPS = { up: [0, -1], down: [0, 1], left: [-1, 0], right: [1, 0] };

function chooseMove(turn) {
  const me = turn.snakes.find((snake) => snake.player === turn.you);
  const head = me.body[0];
  const goal = turn.food[0]?.at ?? me.body.at(-1);
  const taken = turn.snakes.flatMap((snake) => snake.body);

  // Take the free cell that is nearest to the food.
  let best = "up";
  let nearest = Infinity;
  for (const [move, [dx, dy]] of Object.entries(STEPS)) {
    const [x, y] = [head[0] + dx, head[1] + dy];
    const inside = x >= 0 && x < turn.width && y >= 0 && y < turn.height;
    const free = !taken.some((cell) => cell[0] === x && cell[1] === y);
    const distance = Math.abs(x - goal[0]) + Math.abs(y - goal[1]);
    if (inside && free && distance < nearest) {
      best = move;
      nearest = distance;
    }
  }

  console.log("at", head, "going", best); // "Try it" shows this beside the tick.
  return best;
}
