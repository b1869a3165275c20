import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { figure } from "../base/text";
import { Axes, AXIS_SIZE } from "../board/axes";
import { BoardCanvas } from "../board/board_canvas";
import type { Overlays } from "../board/draw_board";
import { type Board, type MatchState, nameOf, type Snake } from "../net/match_state";
import { useSize } from "../ui/hooks";
import { Chip } from "../ui/parts";
import { reasonText } from "../ui/words";

const GAP = 14;
const CAPTION_HEIGHT = 50;

export function Countdown({ state, snake }: { state: MatchState; snake: Snake }): JSX.Element {
  if (snake.reason) return <span class="clock ended">{reasonText(snake.reason)}</span>;
  if (snake.moves_left === null) return <span class="clock">Waiting for food</span>;
  const share = snake.moves_left / (state.header.rules.timeout + 1);
  const left = figure(snake.moves_left);
  return (
    <span class={share < 0.2 ? "clock urgent" : "clock"}>
      <span>
        {state.header.rules.name === "battle" ? `Health ${left}` : `${left} moves to eat`}
        {snake.growing ? ` · growing ${snake.growing}` : ""}
      </span>
      <progress max={1} value={share} aria-hidden="true" />
    </span>
  );
}

/** The number of columns and the width that make the boards largest. */
export function fit(
  count: number,
  ratio: number,
  caption: number,
  area: { width: number; height: number },
): [number, number] {
  let best: [number, number] = [1, 0];
  for (let columns = 1; columns <= count; columns++) {
    const rows = Math.ceil(count / columns);
    const across = (area.width - GAP * (columns - 1)) / columns;
    const down = (area.height - GAP * (rows - 1)) / rows - caption;
    const width = Math.floor(Math.min(across, down * ratio));
    if (width > best[1]) best = [columns, width];
  }
  return best;
}

/** With many boards the leaders come first. The order holds for a while, so that it can be followed. */
function useBoardOrder(state: MatchState, most: number, first?: number): Board[] {
  const order = useRef({ boards: [] as number[], until: 0, tick: 0 });
  const now = performance.now();
  const jumped = Math.abs(state.tick - order.current.tick) > 100;
  if (now >= order.current.until || jumped || state.results) {
    const many = state.boards.length > Math.min(most, 6);
    const place = (board: number) => (board === first ? -1 : many ? (state.ranks[board] ?? 0) : 0);
    const boards = state.boards.map(({ board }) => board).sort((a, b) => place(a) - place(b));
    order.current = { boards, until: now + 3000, tick: state.tick };
  }
  return order.current.boards.slice(0, most).flatMap((board) => state.boards[board] ?? []);
}

interface Props {
  state: MatchState;
  glideMs: number;
  overlays?: Overlays;
  /** The most boards to show. */
  most?: number;
  /** Without captions. */
  bare?: boolean;
  you?: number;
  /** This player's board is shown alone, with coordinates. */
  chosen?: number;
  choose?: (player: number) => void;
}

export function Boards({
  state,
  glideMs,
  overlays,
  most = 16,
  bare,
  you,
  chosen,
  choose,
}: Props): JSX.Element {
  const { rules } = state.header;
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const narrow = size.width < 500;
  const leading = useBoardOrder(
    state,
    narrow ? Math.min(most, you === undefined ? 4 : 1) : most,
    you,
  );
  const own = state.boards.find(({ snakes }) => snakes.some(({ player }) => player === chosen));
  const boards = own ? [own] : leading;
  const captioned = !bare && boards[0]?.snakes.length === 1;
  const margin = own ? AXIS_SIZE : 0;
  const [columns, width] = fit(
    boards.length,
    rules.width / rules.height,
    captioned ? CAPTION_HEIGHT : 0,
    {
      width: size.width - margin,
      height: size.height - margin,
    },
  );
  return (
    <div class="boards" ref={area}>
      <div style={{ gridTemplateColumns: `repeat(${columns}, ${width + margin}px)`, gap: GAP }}>
        {boards.map((board) => {
          const [snake] = board.snakes;
          const names = board.snakes.map(({ player }) => nameOf(state.header, player)).join(", ");
          const canvas = (
            <BoardCanvas
              {...{ rules, board, glideMs, overlays }}
              plans={state.plans}
              label={`The board of ${names}`}
            />
          );
          const pick = choose && !own ? () => choose(snake?.player ?? 0) : undefined;
          return (
            <figure
              onClick={pick}
              style={pick && { cursor: "zoom-in" }}
              key={board.board}
              class={snake?.player === you && captioned ? "yours" : undefined}
            >
              {captioned && snake && (
                <figcaption style={{ height: CAPTION_HEIGHT }}>
                  <Chip {...snake} />
                  <bdi class="name">{names}</bdi>
                  <b>{figure(snake.score)}</b>
                  <Countdown state={state} snake={snake} />
                </figcaption>
              )}
              {own ? (
                <Axes rules={rules} width={width}>
                  {canvas}
                </Axes>
              ) : (
                canvas
              )}
            </figure>
          );
        })}
      </div>
    </div>
  );
}
