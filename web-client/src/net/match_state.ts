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

export function fromSnapshot(snapshot: Snapshot): MatchState {
  return { header: snapshot, tick: snapshot.tick, ranks: snapshot.ranks, boards: snapshot.boards };
}

export function applyFrame(state: MatchState, frame: Frame): MatchState {
  const boards = [...state.boards];
  for (const update of frame.boards) {
    const snakes = boards[update.board]?.snakes.map((snake): Snake => {
      const next = update.snakes.find(({ player }) => player === snake.player);
      if (!next) return snake;
      if (next.moves === snake.moves) return { ...next, body: snake.body };
      const body = [next.head, ...snake.body].slice(0, next.length - 1);
      body.push(next.tail);
      return { ...next, body, cameFrom: snake.body.at(-1) };
    });
    if (snakes) boards[update.board] = { ...update, snakes };
  }
  return { ...state, tick: frame.tick, ranks: frame.ranks, boards };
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
