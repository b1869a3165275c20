import type { ComponentChildren, JSX } from "preact";

import { figure } from "../base/text";
import { type MatchState, nameOf, type Snake } from "../net/match_state";
import { Chip, NameLink } from "../ui/parts";
import { reasonExplained } from "../ui/words";

interface Props {
  state: MatchState;
  snake: Snake;
  leave: () => void;
  children: ComponentChildren;
}

const cellText = (cell: readonly number[]) => `[${cell.join(", ")}]`;

/** One player of a match: where it stands, in the numbers that its bot is sent. */
export function ChosenPlayer({ state, snake, leave, children }: Props): JSX.Element {
  const { header, boards } = state;
  const food = boards.find(({ snakes }) => snakes.includes(snake))?.food ?? [];
  return (
    <section class="chosen" aria-label="Chosen player">
      <div class="row">
        <Chip {...snake} />
        <span class="name">
          <NameLink name={nameOf(header, snake.player)} tournament={header.tournament} />
        </span>
        <button onClick={leave}>All players</button>
      </div>
      <p class="quiet">
        Head at {cellText(snake.body[0] ?? [])}, heading {snake.heading}. Length {snake.length},
        score {figure(snake.score)}.
        {food.length > 0 &&
          ` Food at ${food
            .slice(0, 4)
            .map(({ at }) => cellText(at))
            .join(" ")}${food.length > 4 ? " and more" : ""}.`}
      </p>
      {snake.reason && <p>{reasonExplained(snake.reason)}</p>}
      {snake.note && (
        <q>
          <bdi>{snake.note}</bdi>
        </q>
      )}
      {children}
    </section>
  );
}
