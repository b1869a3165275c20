// What the server sends, as protocol/schema describes it.

export type Cell = readonly [x: number, y: number];
export type Direction = "up" | "down" | "left" | "right";

export interface Rules {
  name: string;
  width: number;
  height: number;
  timeout: number;
  variant?: string;
  growth?: number;
  growth_step?: number;
  hazard_damage?: number;
  /** The rows of a picture, or the name of a map that has none. */
  map?: string | string[];
  map_name?: string;
}

export interface Food {
  at: Cell;
  value: number;
  growth?: number;
}

export interface MatchHeader {
  match: string;
  rules: Rules;
  pace: "fixed" | "lockstep";
  tick_ms: number;
  players: { player: number; name: string }[];
  kind: string;
  tournament: string | null;
  round?: string;
}

export interface SnakeStatus {
  player: number;
  moves: number;
  length: number;
  late_moves: number;
  heading: Direction;
  score: number;
  moves_left: number | null;
  growing?: number;
  reason?: string;
  color?: string;
  note?: string;
  path?: Cell[];
}

export interface BoardUpdate<Snake> {
  board: number;
  snakes: Snake[];
  food: Food[];
  hazards: Cell[];
}

export interface Snapshot extends MatchHeader {
  type: "snapshot";
  tick: number;
  ranks: number[];
  boards: BoardUpdate<SnakeStatus & { body: Cell[] }>[];
}

export interface Frame {
  type: "frame";
  match: string;
  tick: number;
  ranks: number[];
  boards: BoardUpdate<SnakeStatus & { head: Cell; tail: Cell }>[];
}

export interface PlayerResult {
  player: number;
  name: string;
  rank: number;
  reason: string;
  score: number;
  length: number;
  moves: number;
  late_moves: number;
  problem?: string;
}

export interface End {
  type: "end";
  match: string;
  seed: string;
  results: PlayerResult[];
}

export interface Lobby {
  type: "lobby";
  live: number;
  matches: MatchHeader[];
}

export interface ErrorMessage {
  type: "error";
  code: string;
  message: string;
}

export interface Plan {
  type: "plan";
  match: string;
  tick: number;
  player: number;
  stage: string;
  path: Cell[];
  cycle: Cell[];
  steps: string;
}

export interface Turn {
  type: "turn";
  match: string;
  tick: number;
  you: number;
  snakes: { player: number; body: Cell[]; heading: Direction }[];
}

export interface Waiting {
  type: "waiting";
  seats: number;
  players: { name: string }[];
}

export type ServerMessage =
  | Snapshot
  | Frame
  | Plan
  | End
  | Lobby
  | ErrorMessage
  | Turn
  | Waiting
  | { type: "welcome"; resume: string }
  | { type: "created" | "out"; match: string }
  | { type: "start"; match: string; you: number };
