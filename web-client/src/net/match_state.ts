import { coloursOf, tagsOf } from "../base/colours";
import type {
  BoardUpdate,
  Cell,
  End,
  Frame,
  MatchHeader,
  Plan,
  PlayerResult,
  SnakeStatus,
  Snapshot,
} from "./messages";

export interface Snake extends SnakeStatus {
  body: readonly Cell[];
  /** What it is drawn in. `color` is what its bot chose, if anything. */
  colour: string;
  tag: string;
  /** Where the tail was, if the snake moved in the latest tick. */
  cameFrom?: Cell;
}

export type Board = Readonly<BoardUpdate<Snake>>;

/** One moment of a match. It is never changed: each message gives a new one. */
export interface MatchState {
  readonly header: MatchHeader;
  readonly tick: number;
  readonly ranks: readonly number[];
  readonly boards: readonly Board[];
  /** The latest plan of each planner, by player. */
  readonly plans?: Readonly<Record<number, Plan>>;
  readonly seed?: string;
  readonly results?: readonly PlayerResult[];
}

function dressed(
  header: MatchHeader,
  boards: readonly BoardUpdate<Omit<Snake, "colour" | "tag">>[],
): Board[] {
  const players = boards
    .flatMap(({ snakes }) => snakes)
    .map(({ player, color }) => ({ name: nameOf(header, player), color }));
  const [colours, tags] = [coloursOf(players), tagsOf(players)];
  return boards.map((board) => ({
    ...board,
    snakes: board.snakes.map((snake) => ({
      ...snake,
      colour: colours[snake.player] ?? "",
      tag: tags[snake.player] ?? "",
    })),
  }));
}

export function fromSnapshot(snapshot: Snapshot): MatchState {
  const { tick, ranks, boards } = snapshot;
  return { header: snapshot, tick, ranks, boards: dressed(snapshot, boards) };
}

export function applyFrame(state: MatchState, frame: Frame): MatchState {
  const boards = [...state.boards];
  const recoloured: number[] = [];
  for (const update of frame.boards) {
    const snakes = boards[update.board]?.snakes.map((snake): Snake => {
      const next = update.snakes.find(({ player }) => player === snake.player);
      if (!next) return snake;
      if (next.color !== snake.color) recoloured.push(snake.player);
      const { colour, tag } = snake;
      if (next.moves === snake.moves) return { ...next, colour, tag, body: snake.body };
      const body = [next.head, ...snake.body].slice(0, next.length - 1);
      body.push(next.tail);
      return { ...next, colour, tag, body, cameFrom: snake.body.at(-1) };
    });
    if (snakes) boards[update.board] = { ...update, snakes };
  }
  const { tick, ranks } = frame;
  return {
    ...state,
    tick,
    ranks,
    boards: recoloured.length > 0 ? dressed(state.header, boards) : boards,
  };
}

export function applyEnd(state: MatchState, end: End): MatchState {
  const boards = state.boards.map((board) => ({
    ...board,
    snakes: board.snakes.map((snake) => ({
      ...snake,
      cameFrom: undefined,
      reason: end.results[snake.player]?.reason,
    })),
  }));
  const ranks = end.results.map(({ rank }) => rank);
  return { ...state, boards, ranks, plans: undefined, results: end.results, seed: end.seed };
}

export function nameOf(header: MatchHeader, player: number): string {
  return header.players[player]?.name ?? "";
}

export function snakesOf(state: MatchState): Snake[] {
  return state.boards.flatMap((board) => board.snakes);
}

export function hasLost({ reason }: Snake): boolean {
  return reason !== undefined && !["filled", "survived", "aborted"].includes(reason);
}

/** Scores and lengths over time, by player. */
export interface History {
  ticks: number[];
  scores: number[][];
  lengths: number[][];
}
