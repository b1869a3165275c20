import type {
  BoardUpdate,
  Cell,
  End,
  Frame,
  MatchHeader,
  PlayerResult,
  SnakeStatus,
  Snapshot,
} from "../net/messages";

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
  readonly boards: readonly Board[];
  readonly results?: readonly PlayerResult[];
}

export function fromSnapshot(snapshot: Snapshot): MatchState {
  return { header: snapshot, tick: snapshot.tick, boards: snapshot.boards };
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
  return { ...state, tick: frame.tick, boards };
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
  return { ...state, boards, results: end.results };
}

export function nameOf(header: MatchHeader, player: number): string {
  return header.players[player]?.name ?? "";
}
