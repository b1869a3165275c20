import { type Board, hasLost } from "../net/match_state";
import type { Cell } from "../net/messages";
import { along, fillDisc, type Pen, stroke } from "./shapes";

/** A meal or a death, which is shown for a moment. */
export interface Burst {
  at: Cell;
  colour: string;
  /** In cells. */
  reach: number;
  began: number;
  lasts: number;
}

const SPARKS = 8;

/** What happened between two positions, if the second follows closely on the first. */
export function burstsBetween(before: Board, after: Board, began: number): Burst[] {
  return after.snakes.flatMap((snake, seat) => {
    const [earlier, at] = [before.snakes[seat], snake.body[0]];
    if (!earlier || !at || snake.moves < earlier.moves) return [];
    if (hasLost(snake) && !hasLost(earlier))
      return [{ at, colour: "#ff6b5e", reach: 3, began, lasts: 900 }];
    const ate =
      snake.moves === earlier.moves + 1 && before.food.some((food) => food.at.join() === at.join());
    return ate ? [{ at, colour: "#ffcf33", reach: 1.4, began, lasts: 450 }] : [];
  });
}

export function drawBurst(pen: Pen, { at, colour, reach, began, lasts }: Burst, now: number): void {
  const age = Math.min(1, Math.max(0, (now - began) / lasts));
  const far = 0.4 + (reach - 0.4) * (1 - (1 - age) ** 3);
  pen.globalAlpha = 1 - age;
  pen.beginPath();
  pen.arc(...at, far * 0.75, 0, 2 * Math.PI);
  stroke(pen, 0.1 * reach * (1 - age), colour);
  for (let spark = 0; spark < SPARKS; spark++) {
    const angle = ((spark + 0.5) * 2 * Math.PI) / SPARKS;
    fillDisc(pen, along(at, [Math.cos(angle), Math.sin(angle)], far), 0.08 * reach, colour);
  }
  pen.globalAlpha = 1;
}
