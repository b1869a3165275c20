import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { BoardCanvas } from "../board/board_canvas";
import { cellsMarked } from "../board/draw_terrain";
import type { Board } from "../net/match_state";
import type { Cell, Rules } from "../net/messages";

const LARGEST_SIDE = 100;
const HAZARD_SIGNS = ["~", "2", "3", "4", "5", "6", "7", "8", "9"];

function startingSnake(cell: Cell, player: number): Board["snakes"][number] {
  return {
    player,
    body: [cell],
    heading: "up",
    length: 1,
    moves: 0,
    late_moves: 0,
    score: 0,
    moves_left: null,
    colour: "#2fcb8b",
    tag: "S",
  };
}

/** Starts are shown as snakes, and the cells for food as apples. */
function sceneOf(picture: string, damage: number): { rules: Rules; board: Board } {
  const map = picture
    .trim()
    .toUpperCase()
    .split("\n", LARGEST_SIDE)
    .map((row) => row.trim().slice(0, LARGEST_SIDE));
  const width = Math.max(2, ...map.map((row) => row.length));
  const rules = {
    name: "",
    width,
    height: Math.max(2, map.length),
    timeout: 0,
    map,
    hazard_damage: damage,
  };
  const board = {
    board: 0,
    snakes: cellsMarked(rules, "S").map(startingSnake),
    food: cellsMarked(rules, "*").map((at) => ({ at, value: 1 })),
    hazards: HAZARD_SIGNS.flatMap((sign, less) =>
      cellsMarked(rules, sign).flatMap((cell) => Array<Cell>(less + 1).fill(cell)),
    ),
  };
  return { rules, board };
}

export function MapPreview({ picture, damage }: { picture: string; damage: number }): JSX.Element {
  const scene = useMemo(() => sceneOf(picture, damage), [picture, damage]);
  const { width, height } = scene.rules;
  return (
    <div style={{ width: `${11 * Math.min(1, width / height)}rem` }}>
      <BoardCanvas {...scene} glideMs={0} label="A preview of the map" />
    </div>
  );
}
