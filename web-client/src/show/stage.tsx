import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { figure } from "../base/text";
import { BoardCanvas } from "../board/board_canvas";
import { hasLost, type MatchState, nameOf, type Snake, snakesOf } from "../net/match_state";
import type { Tie } from "../net/records";
import { useSize } from "../ui/hooks";
import { reasonText } from "../ui/words";
import { Leaderboard } from "./leaderboard";

interface Layout {
  columns: number;
  /** Of the boards within one match. */
  across: number;
  board: number;
  /** The height of a line of text. */
  line: number;
}

/** Finds the largest boards for `panels` matches of `boards` each, with `lines` of text to a board. */
function layOut(
  panels: number,
  boards: number,
  lines: number,
  ratio: number,
  area: { width: number; height: number },
): Layout {
  let best = { columns: 1, across: 1, board: 0, line: 0 };
  for (let columns = 1; columns <= panels; columns++) {
    for (let across = 1; across <= boards; across++) {
      const [rows, down] = [Math.ceil(panels / columns), Math.ceil(boards / across)];
      const width = area.width / columns / across;
      const line = Math.max(13, Math.min(width / 6.5, area.height / rows / down / 7, 64));
      const apart = panels > 1 ? line * 0.6 : 0;
      const height = (area.height / rows - apart) / down - (lines + 0.3) * line;
      const board = Math.floor(Math.min(width - apart / across - line * 0.3, height * ratio));
      if (board > best.board) best = { columns, across, board, line };
    }
  }
  return best;
}

function figureOf({ header }: MatchState, snake: Snake): string {
  if (header.rules.name === "battle" && hasLost(snake)) return "out";
  return figure(header.rules.name === "snek" ? snake.score : snake.length);
}

function Caption({
  state,
  snake,
  ties,
}: {
  state: MatchState;
  snake: Snake;
  ties: Tie[];
}): JSX.Element {
  const name = nameOf(state.header, snake.player);
  const tie = ties.find(({ players }) => players.includes(name));
  const hasWon =
    state.results &&
    state.ranks[snake.player] === 1 &&
    state.ranks.filter((rank) => rank === 1).length === 1;
  return (
    <div class={hasWon ? "caption won" : "caption"} style={{ borderColor: snake.colour }}>
      <bdi class="name">{name}</bdi>
      <span class="games" title="Games won before this one">
        {"●".repeat(Math.min(5, tie?.wins[tie.players.indexOf(name)] ?? 0))}
      </span>
      <b>{figureOf(state, snake)}</b>
    </div>
  );
}

interface Props {
  states: MatchState[];
  glideMs: number;
  /** Of a knockout's round, as they stood before these games. */
  ties?: Tie[];
}

/** Every board of these matches, as large as will fit. A crowd also gets a ranking. */
export function Stage({ states, glideMs, ties = [] }: Props): JSX.Element {
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const [first] = states;
  const crowd = first && states.length === 1 && first.ranks.length > 2 ? first : undefined;
  const { width = 1, height = 1, name } = first?.header.rules ?? {};
  const captions =
    name !== "battle" ? 1 : crowd ? 0 : Math.max(...states.map(({ ranks }) => ranks.length));
  const layout = layOut(
    states.length,
    Math.max(...states.map(({ boards }) => boards.length)),
    captions,
    width / height,
    size,
  );
  const columns = (count: number, track: string) => ({
    gridTemplateColumns: `repeat(${count}, ${track})`,
  });
  // The words must not hide where the snake ended.
  const isLow = ({ body }: Snake) => (body[0]?.[1] ?? 0) > height / 2;
  const atTheTop = {
    bottom: (layout.board * height) / width,
    translate: "0 100%",
    borderRadius: 0,
  };
  return (
    <div class={crowd ? "show-stage ranked" : "show-stage"}>
      <div class="panels" ref={area}>
        <div
          style={{
            ...columns(layout.columns, "auto"),
            fontSize: layout.line * 0.72,
            "--line-height": `${layout.line}px`,
          }}
        >
          {states.map((state) => (
            <div
              key={state.header.match}
              class={states.length > 1 ? "panel apart" : "panel"}
              style={columns(layout.across, `${layout.board}px`)}
            >
              {state.boards.map((board) => {
                const snake =
                  board.snakes.length === 1 ? board.snakes[0] : board.snakes.find(hasLost);
                const names = board.snakes.map(({ player }) => nameOf(state.header, player));
                return (
                  <figure key={board.board}>
                    {captions > 0 &&
                      board.snakes.map((one) => (
                        <Caption key={one.player} {...{ state, ties }} snake={one} />
                      ))}
                    <BoardCanvas
                      rules={state.header.rules}
                      {...{ board, glideMs }}
                      label={`The board of ${names.join(", ")}`}
                    />
                    {snake?.reason && board.snakes.length <= 2 && (
                      <span
                        class={hasLost(snake) ? "stamp lost" : "stamp"}
                        style={isLow(snake) ? atTheTop : undefined}
                      >
                        {reasonText(snake.reason)}
                      </span>
                    )}
                  </figure>
                );
              })}
            </div>
          ))}
        </div>
      </div>
      {crowd && (
        <Leaderboard
          label="Ranking"
          rows={snakesOf(crowd).map((snake) => ({
            id: snake.player,
            name: nameOf(crowd.header, snake.player),
            colour: snake.colour,
            tag: snake.tag,
            rank: crowd.ranks[snake.player],
            figure: figureOf(crowd, snake),
            out: hasLost(snake),
          }))}
        />
      )}
    </div>
  );
}
