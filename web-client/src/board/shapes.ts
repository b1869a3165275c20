// Everything is drawn in board units: a cell is 1 wide, and its coordinates are its centre.
import type { Cell, Direction } from "../net/messages";

export type Pen = CanvasRenderingContext2D;

export const STEPS: Record<Direction, Cell> = {
  up: [0, -1],
  down: [0, 1],
  left: [-1, 0],
  right: [1, 0],
};

/** False across the edge of a wrapped board. */
function touches(a: Cell, b: Cell): boolean {
  return Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) <= 1.001;
}

/** The step from one cell to the next, even across the edge of a wrapped board. */
export function stepBetween(from: Cell, to: Cell): Cell {
  const sign = touches(from, to) ? 1 : -1;
  return [sign * Math.sign(to[0] - from[0]), sign * Math.sign(to[1] - from[1])];
}

export function along(from: Cell, step: Cell, amount: number): Cell {
  return [from[0] + step[0] * amount, from[1] + step[1] * amount];
}

export function fillDisc(pen: Pen, [x, y]: Cell, radius: number, colour: string): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}

export function stroke(pen: Pen, width: number, colour: string): void {
  pen.lineWidth = width;
  pen.strokeStyle = colour;
  pen.stroke();
}

/** Begins a path through the points, with vertices at its corners only. */
export function trace(pen: Pen, points: readonly Cell[]): void {
  pen.beginPath();
  points.forEach((point, i) => {
    const [before, after] = [points[i - 1], points[i + 1]];
    if (!before) {
      pen.moveTo(...point);
    } else if (!touches(before, point)) {
      const step = stepBetween(before, point);
      pen.lineTo(...before);
      pen.lineTo(...along(before, step, 1));
      pen.moveTo(...along(point, step, -1));
      pen.lineTo(...point);
    } else if (!after || (after[0] !== before[0] && after[1] !== before[1])) {
      pen.lineTo(...point);
    }
  });
}

/** Writes a few characters in the middle of a cell. */
export function label(pen: Pen, text: string, [x, y]: Cell, colour: string): void {
  pen.save();
  pen.translate(x, y);
  // Browsers will not draw a font that is under a pixel high, however it is scaled.
  pen.scale(0.02, 0.02);
  pen.font = 'bold 22px "Outfit Variable", sans-serif';
  pen.textAlign = "center";
  pen.fillStyle = colour;
  pen.fillText(text, 0, 8, 28);
  pen.restore();
}
