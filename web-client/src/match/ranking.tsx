import type { ComponentChildren, JSX } from "preact";

import { counted, figure } from "../base/text";
import { type MatchState, nameOf, type Snake, snakesOf } from "../net/match_state";
import { Chip, NameLink } from "../ui/parts";
import { reasonText } from "../ui/words";
import { Countdown } from "./boards";

interface Props {
  state: MatchState;
  notes?: boolean;
  you?: number;
  /** More to put in a snake's row. */
  extra?: (snake: Snake) => ComponentChildren;
}

export function Ranking({ state, notes, you, extra }: Props): JSX.Element {
  const rankOf = ({ player }: Snake) => state.ranks[player] ?? 0;
  const snakes = snakesOf(state).sort((a, b) => rankOf(a) - rankOf(b));
  const shared = state.header.rules.name === "battle";
  return (
    <ol class="ranking" aria-label="Ranking" tabIndex={0}>
      {snakes.map((snake) => {
        const thought = snake.reason ? "" : (snake.note ?? state.plans?.[snake.player]?.stage);
        const problem = state.results?.[snake.player]?.problem;
        return (
          <li key={snake.player} class={snake.reason && !state.results ? "out" : undefined}>
            <span class="rank">{rankOf(snake)}.</span>
            <Chip {...snake} />
            <span class="name">
              <NameLink
                name={nameOf(state.header, snake.player)}
                tournament={state.header.tournament}
              />
              {snake.player === you && " (you)"}
            </span>
            <b>{shared ? `length ${snake.length}` : figure(snake.score)}</b>
            <div class="details">
              {shared && !snake.reason && <Countdown state={state} snake={snake} />}
              {snake.reason && <strong>{reasonText(snake.reason)}</strong>}
              {!shared && <span>length {snake.length}</span>}
              {snake.player !== you && snake.late_moves > 0 && (
                <span>{counted(snake.late_moves, "late move")}</span>
              )}
              {notes && thought && (
                <q>
                  <bdi>{thought}</bdi>
                </q>
              )}
              {problem && <bdi class="fault">It {problem}</bdi>}
              {extra?.(snake)}
            </div>
          </li>
        );
      })}
    </ol>
  );
}
