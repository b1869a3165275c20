import type { JSX } from "preact";

import { hasLost, type MatchState, nameOf, snakesOf } from "../net/match_state";
import { Chip } from "../ui/parts";

/** Who is who on a shared board, in one row. */
export function Fighters({ state }: { state: MatchState }): JSX.Element | null {
  const snakes = snakesOf(state);
  if (snakes.length < 2) return null;
  return (
    <ul class="fighters">
      {snakes.map((snake) => (
        <li key={snake.player} class={hasLost(snake) ? "out" : undefined}>
          <Chip {...snake} />
          <bdi class="name">{nameOf(state.header, snake.player)}</bdi>
        </li>
      ))}
    </ul>
  );
}
