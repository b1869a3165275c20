import type { JSX } from "preact";

import { BoardCanvas } from "../board/board_canvas";
import { useLiveMatch } from "../match/live";
import { type MatchState, nameOf, type Snake } from "../match/state";

function SnakeStatus({ state, snake }: { state: MatchState; snake: Snake }): JSX.Element {
  const clock = snake.moves_left === null ? "no target" : `TIMEOUT in ${snake.moves_left}`;
  return (
    <div class="status">
      <bdi class="name">{nameOf(state.header, snake.player)}</bdi>
      <span class="score">{snake.score}</span>
      <span class="clock">{snake.reason ? `ended: ${snake.reason}` : clock}</span>
      {snake.note && <q>{snake.note}</q>}
      <progress max={state.header.rules.timeout + 1} value={snake.moves_left ?? 0} />
    </div>
  );
}

export function MatchView({ id }: { id: string }): JSX.Element {
  const state = useLiveMatch(id);
  if (state === "gone") return <p>This match is over.</p>;
  if (!state) return <p>Connecting…</p>;
  const { rules, kind, tick_ms } = state.header;
  return (
    <section class="match">
      <h2>
        {kind === "exhibition" ? "Exhibition" : "Match"}: {rules.name} {rules.width}×{rules.height}
        <span class="tick">tick {state.tick}</span>
      </h2>
      <div class="boards">
        {state.boards.map((board) => (
          <figure key={board.board}>
            {board.snakes.map((snake) => (
              <SnakeStatus key={snake.player} state={state} snake={snake} />
            ))}
            <BoardCanvas rules={rules} board={board} glideMs={tick_ms} label="The board" />
          </figure>
        ))}
      </div>
    </section>
  );
}
