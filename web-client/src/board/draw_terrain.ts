import type { Cell, Rules } from "../net/messages";
import { mix, type Palette } from "../ui/palette";
import { label, type Pen, stroke } from "./shapes";

/** The cells of the map's picture that have this sign. */
export function cellsMarked({ map }: Rules, sign: string): Cell[] {
  const cells: Cell[] = [];
  (Array.isArray(map) ? map : []).forEach((row, y) => {
    for (let x = row.indexOf(sign); x >= 0; x = row.indexOf(sign, x + 1)) cells.push([x, y]);
  });
  return cells;
}

export function drawWalls(pen: Pen, rules: Rules, palette: Palette): void {
  const walls = cellsMarked(rules, "#");
  pen.beginPath();
  for (const [x, y] of walls) pen.rect(x - 0.5, y - 0.5, 1, 1);
  pen.fillStyle = palette.wall;
  pen.fill();
  // A darker edge beneath makes them stand up from the floor.
  pen.fillStyle = mix(palette.wall, "#000000", 0.35);
  for (const [x, y] of walls) {
    if (rules.map?.[y + 1]?.[x] !== "#") pen.fillRect(x - 0.5, y + 0.3, 1, 0.2);
  }
}

function depthsOf(hazards: readonly Cell[]): Iterable<{ cell: Cell; depth: number }> {
  const depths = new Map<number, { cell: Cell; depth: number }>();
  for (const cell of hazards) {
    const key = cell[0] * 1000 + cell[1];
    depths.set(key, { cell, depth: (depths.get(key)?.depth ?? 0) + 1 });
  }
  return depths.values();
}

/** A deeper hazard is darker, and has its depth written on it if there is room. */
export function drawHazards(
  pen: Pen,
  hazards: readonly Cell[],
  heals: boolean,
  palette: Palette,
  detailed: boolean,
): void {
  const colour = heals ? palette.healing : palette.hazard;
  for (const { cell, depth } of depthsOf(hazards)) {
    const [x, y] = cell;
    pen.globalAlpha = 0.75 - 0.56 * 0.8 ** (depth - 1);
    pen.fillStyle = colour;
    pen.fillRect(x - 0.5, y - 0.5, 1, 1);
    pen.globalAlpha = 1;
    if (!detailed) continue;
    if (depth > 1 || heals) {
      label(pen, `${heals ? "+" : ""}${depth > 1 ? depth : ""}`, cell, `${palette.overlay}c0`);
    } else {
      pen.beginPath();
      pen.moveTo(x - 0.44, y + 0.44);
      pen.lineTo(x + 0.44, y - 0.44);
      stroke(pen, 0.06, `${colour}70`);
    }
  }
}
