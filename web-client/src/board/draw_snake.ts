import { hasLost, type Snake } from "../net/match_state";
import type { Cell } from "../net/messages";
import { mix, type Palette } from "../ui/palette";
import { along, fillDisc, label, type Pen, stepBetween, STEPS, stroke, trace } from "./shapes";

const WIDTH = 0.7;
const TAPER_CELLS = 3.5;
const TIP = 0.2;
const INK = "#0b1411";

/** The spine, head first, with both ends `progress` of the way through the latest move. */
function spineOf(snake: Snake, progress: number): Cell[] {
  const { body, cameFrom } = snake;
  const spine = body.filter((cell, i) => {
    const before = body[i - 1];
    return !before || before[0] !== cell[0] || before[1] !== cell[1];
  });
  const [head, tail] = [spine[0], spine.at(-1)];
  if (!cameFrom || !head || !tail || progress >= 1) return spine;
  spine[0] = along(head, STEPS[snake.heading], progress - 1);
  if (spine.length > 1) spine.push(along(tail, stepBetween(tail, cameFrom), 1 - progress));
  return spine;
}

/** A stretch of the tail, with a radius at each end. */
function fillCone(
  pen: Pen,
  from: Cell,
  fromRadius: number,
  to: Cell,
  toRadius: number,
  colour: string,
): void {
  const [dx, dy] = stepBetween(from, to);
  pen.beginPath();
  pen.moveTo(...along(from, [dy, dx], fromRadius));
  pen.lineTo(...along(to, [dy, dx], toRadius));
  pen.lineTo(...along(to, [dy, dx], -toRadius));
  pen.lineTo(...along(from, [dy, dx], -fromRadius));
  pen.fillStyle = colour;
  pen.fill();
  fillDisc(pen, from, fromRadius, colour);
}

/** Narrows to the tip by distance, so that it glides. Returns where the full width begins. */
function drawTail(pen: Pen, spine: Cell[], shade: (index: number) => string): number {
  const taper = Math.min(TAPER_CELLS, spine.length - 1);
  const radius = (far: number) => (WIDTH / 2) * (TIP + (1 - TIP) * Math.min(1, far / taper));
  let index = spine.length - 1;
  for (let far = 0; index > 0 && far < taper; index--) {
    const [from, to] = [spine[index], spine[index - 1]];
    if (!from || !to) break;
    const step = stepBetween(from, to);
    const length = Math.min(1, Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]));
    fillCone(pen, from, radius(far), along(from, step, length), radius(far + length), shade(index));
    far += length;
  }
  return index;
}

/** Fades toward the tail, so that the order of a packed body can be read. */
function drawBody(
  pen: Pen,
  spine: Cell[],
  colour: string,
  { palette, detailed }: SnakeStyle,
): void {
  const fade = Math.min(0.45, spine.length / 60);
  const shade = (index: number) => mix(colour, palette.floor, (fade * index) / spine.length);
  const thick = drawTail(pen, spine, shade) + 1;
  const run = Math.ceil(thick / (detailed ? 40 : 10));
  for (let end = thick; end > 1; end -= run) {
    const start = Math.max(0, end - run - 1);
    trace(pen, spine.slice(start, end));
    stroke(pen, WIDTH, shade(start));
  }
}

/** Arrowheads down the back, pointing to the head. */
function drawMarkings(pen: Pen, snake: Snake, spine: Cell[]): void {
  pen.beginPath();
  // Tied to the cells rather than the body, so that they do not flicker as it moves.
  for (let i = 2 + (snake.moves % 3); i < spine.length - 4; i += 3) {
    const [cell, ahead] = [spine[i], spine[i - 1]];
    if (!cell || !ahead) continue;
    const [dx, dy] = stepBetween(cell, ahead);
    const back = along(cell, [dx, dy], -0.05);
    pen.moveTo(...along(back, [dy, dx], 0.15));
    pen.lineTo(...along(cell, [dx, dy], 0.12));
    pen.lineTo(...along(back, [dy, dx], -0.15));
  }
  stroke(pen, 0.08, `${INK}66`);
}

function drawHead(pen: Pen, snake: Snake, head: Cell, colour: string, palette: Palette): void {
  const [dx, dy] = STEPS[snake.heading];
  fillDisc(pen, head, 0.52, palette.outline);
  fillDisc(pen, head, 0.46, mix(colour, "#ffffff", 0.22));
  for (const side of [-0.21, 0.21]) {
    const eye = along(along(head, [dx, dy], 0.13), [dy, dx], side);
    if (hasLost(snake)) {
      pen.beginPath();
      for (const slope of [-1, 1]) {
        pen.moveTo(...along(eye, [1, slope], -0.09));
        pen.lineTo(...along(eye, [1, slope], 0.09));
      }
      stroke(pen, 0.07, INK);
    } else {
      fillDisc(pen, eye, 0.15, "#ffffff");
      fillDisc(pen, along(eye, [dx, dy], 0.05), 0.085, INK);
    }
  }
}

/** Tells snakes on one board apart without colour. */
function drawTag(pen: Pen, snake: Snake, [x, y]: Cell): void {
  fillDisc(pen, [x, y], 0.29, "#ffffff");
  label(pen, snake.tag, [x, y], INK);
}

export interface SnakeStyle {
  palette: Palette;
  tagged: boolean;
  /** Whether a cell is large enough on screen for markings. */
  detailed: boolean;
}

export function drawSnake(pen: Pen, snake: Snake, progress: number, style: SnakeStyle): void {
  const spine = spineOf(snake, progress);
  const colour = hasLost(snake) ? mix(snake.colour, "#9aa5a0", 0.45) : snake.colour;
  drawBody(pen, spine, colour, style);
  if (style.detailed) drawMarkings(pen, snake, spine);
  const [neck, behind] = [spine[1], spine[2]];
  if (style.tagged && neck) {
    const lag = behind && snake.cameFrom ? 1 - progress : 0;
    drawTag(pen, snake, along(neck, stepBetween(neck, behind ?? neck), lag));
  }
  if (!spine[0]) return;
  drawHead(pen, snake, spine[0], colour, style.palette);
  if (style.tagged && !neck) drawTag(pen, snake, spine[0]);
}
