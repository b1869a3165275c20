import { type Board, hasLost, type MatchState, type Snake } from "../net/match_state";
import type { Cell, Plan, Rules } from "../net/messages";
import type { Palette } from "../ui/palette";
import { drawFood } from "./draw_food";
import { drawSnake } from "./draw_snake";
import { drawHazards, drawWalls } from "./draw_terrain";
import { along, fillDisc, type Pen, stroke, trace } from "./shapes";

export interface Overlays {
  path: boolean;
  cycle: boolean;
  notes: boolean;
}

export interface Scene {
  rules: Rules;
  board: Board;
  palette: Palette;
  plans?: MatchState["plans"];
  overlays?: Overlays;
}

const LETTER_STEPS: Record<string, Cell> = { U: [0, -1], R: [1, 0], D: [0, 1], L: [-1, 0] };

function drawCycle(pen: Pen, plan: Plan, palette: Palette): void {
  let [cell] = plan.cycle;
  if (!cell) return;
  const cells = [cell];
  for (const letter of plan.steps)
    cells.push((cell = along(cell, LETTER_STEPS[letter] ?? [0, 0], 1)));
  trace(pen, cells);
  stroke(pen, 0.07, `${palette.overlay}48`);
}

function drawPath(pen: Pen, path: readonly Cell[], palette: Palette): void {
  for (const cell of path) fillDisc(pen, cell, 0.1, `${palette.overlay}d0`);
  trace(pen, path);
  stroke(pen, 0.05, `${palette.overlay}70`);
}

/** A ring round the place where it went out, large enough to be seen on any board. */
function drawCrash(pen: Pen, { body: [head] }: Snake, rules: Rules, palette: Palette): void {
  const size = Math.max(1, rules.width / 14);
  pen.beginPath();
  if (head) pen.arc(...head, 0.68 * size, 0, 2 * Math.PI);
  stroke(pen, 0.13 * size, palette.hazard);
}

/** Fills the pen's canvas, but for the floor. `progress` runs from 0 to 1 over the latest move. */
export function drawBoard(pen: Pen, scene: Scene, progress: number): void {
  const { rules, board, palette, plans, overlays } = scene;
  const [across, down] = [pen.canvas.width / rules.width, pen.canvas.height / rules.height];
  pen.setTransform(across, 0, 0, down, across / 2, down / 2);
  pen.clearRect(-0.5, -0.5, rules.width, rules.height);
  const detailed = across >= 12;
  pen.lineCap = "round";
  // Round corners are slow to draw, and cannot be seen on small cells.
  pen.lineJoin = detailed ? "round" : "bevel";
  drawWalls(pen, rules, palette);
  drawHazards(pen, board.hazards, (rules.hazard_damage ?? 0) < 0, palette, detailed);

  const shared = board.snakes.length > 1;
  const living = board.snakes.filter(({ reason }) => !reason);
  for (const { player } of overlays?.cycle ? living : []) {
    if (plans?.[player]) drawCycle(pen, plans[player], palette);
  }
  const style = { palette, tagged: shared, detailed };
  // On a shared board a snake that is out stays only as a ghost.
  pen.globalAlpha = shared ? 0.38 : 1;
  for (const snake of board.snakes) if (hasLost(snake)) drawSnake(pen, snake, progress, style);
  pen.globalAlpha = 1;
  for (const snake of board.snakes) if (!hasLost(snake)) drawSnake(pen, snake, progress, style);
  for (const snake of overlays?.path ? living : []) {
    drawPath(pen, snake.path?.length ? snake.path : (plans?.[snake.player]?.path ?? []), palette);
  }
  for (const food of board.food) drawFood(pen, food, palette);
  for (const snake of board.snakes) if (hasLost(snake)) drawCrash(pen, snake, rules, palette);
}
