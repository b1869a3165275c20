import type { Board } from "../match/state";
import type { Rules } from "../net/messages";
import { drawFood } from "./draw_food";
import { drawSnake, hasLost } from "./draw_snake";
import { type Palette, playerColour } from "./palette";
import type { Pen } from "./shapes";

export interface Scene {
  rules: Rules;
  board: Board;
  palette: Palette;
}

function drawFloor(pen: Pen, { rules, palette }: Scene): void {
  pen.fillStyle = palette.floor;
  pen.fillRect(-0.5, -0.5, rules.width, rules.height);
  pen.fillStyle = palette.tile;
  for (let y = 0; y < rules.height; y++) {
    for (let x = y % 2; x < rules.width; x += 2) pen.fillRect(x - 0.5, y - 0.5, 1, 1);
  }
}

/** Fills the pen's canvas. `progress` runs from 0 to 1 over the latest move. */
export function drawBoard(pen: Pen, scene: Scene, progress: number): void {
  const { rules, board, palette } = scene;
  const [across, down] = [pen.canvas.width / rules.width, pen.canvas.height / rules.height];
  pen.setTransform(across, 0, 0, down, across / 2, down / 2);
  pen.lineCap = pen.lineJoin = "round";
  drawFloor(pen, scene);
  pen.fillStyle = `${palette.hazard}40`;
  for (const [x, y] of board.hazards) pen.fillRect(x - 0.5, y - 0.5, 1, 1);
  for (const snake of board.snakes) {
    if (board.snakes.length > 1 && hasLost(snake)) continue;
    drawSnake(pen, snake, snake.color ?? playerColour(snake.player), progress, palette);
  }
  for (const food of board.food) drawFood(pen, food, palette);
}
