import { hasLost, type Snake } from "../net/match_state";
import type { Cell } from "../net/messages";
import { colourOf, mix, type Palette } from "../ui/palette";
import { along, fillDisc, label, type Pen, stepBetween, STEPS, stroke, trace } from "./shapes";

const WIDTH = 0.7;
const SHADES = 10;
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

/** Fades toward the tail and ends in a point, so that the order of a packed body can be read. */
function drawBody(pen: Pen, spine: Cell[], colour: string, palette: Palette): void {
  const shade = (index: number) => mix(colour, palette.floor, (0.5 * index) / spine.length);
  const thick = Math.max(1, spine.length - 2);
  trace(pen, spine.slice(thick - 1));
  stroke(pen, WIDTH * 0.45, shade(thick));
  trace(pen, spine.slice(thick - 1, thick + 1).slice(0, spine.length > 2 ? 2 : 0));
  stroke(pen, WIDTH * 0.72, shade(thick));
  const run = Math.ceil(thick / SHADES);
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
  for (let i = 2 + (snake.moves % 3); i < spine.length - 2; i += 3) {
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
function drawNumber(pen: Pen, snake: Snake, [x, y]: Cell): void {
  fillDisc(pen, [x, y], 0.29, "#ffffff");
  label(pen, String(snake.player + 1), [x, y], INK);
}

export interface SnakeStyle {
  palette: Palette;
  numbered: boolean;
  /** Whether a cell is large enough on screen for markings. */
  detailed: boolean;
}

export function drawSnake(pen: Pen, snake: Snake, progress: number, style: SnakeStyle): void {
  const spine = spineOf(snake, progress);
  const own = colourOf(snake);
  const colour = hasLost(snake) ? mix(own, "#7d8783", 0.6) : own;
  drawBody(pen, spine, colour, style.palette);
  if (style.detailed) drawMarkings(pen, snake, spine);
  const [neck, behind] = [spine[1], spine[2]];
  if (style.numbered && neck) {
    const lag = behind && snake.cameFrom ? 1 - progress : 0;
    drawNumber(pen, snake, along(neck, stepBetween(neck, behind ?? neck), lag));
  }
  if (spine[0]) drawHead(pen, snake, spine[0], colour, style.palette);
}
