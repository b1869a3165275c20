import "uplot/dist/uPlot.min.css";

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import UPlot from "uplot";

import { type History, type MatchState, snakesOf } from "../net/match_state";
import { useSize } from "../ui/hooks";
import { colourOf } from "../ui/palette";
import { useTheme } from "../ui/theme";

const MOST_LINES = 16;
const DASHES = [[], [8, 4], [2, 4], [10, 3, 2, 3]];

/** Ends each line with its player's number, so that no legend and no colour is needed. */
function labelLines(plot: UPlot, players: number[], ink: string): void {
  plot.ctx.save();
  plot.ctx.font = `bold ${11 * devicePixelRatio}px system-ui`;
  plot.ctx.textAlign = "left";
  plot.ctx.fillStyle = ink;
  const right = plot.bbox.left + plot.bbox.width + 4 * devicePixelRatio;
  const ends = players.map((player, line) => ({
    player,
    y: plot.valToPos(plot.data[line + 1]?.at(-1) ?? 0, "y", true),
  }));
  let below = -Infinity;
  for (const { player, y } of ends.sort((a, b) => a.y - b.y)) {
    // Lines that end together get their numbers one under another.
    below = Math.max(y, below + 11 * devicePixelRatio);
    plot.ctx.fillText(String(player + 1), right, below);
  }
  plot.ctx.restore();
}

export function Chart({ state, history }: { state: MatchState; history: History }): JSX.Element {
  const [measure, setMeasure] = useState<"scores" | "lengths">(
    state.header.rules.name === "snek" ? "scores" : "lengths",
  );
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<UPlot>();
  const { width } = useSize(holder);
  const theme = useTheme();
  const snakes = snakesOf(state)
    .filter(({ player }) => (state.ranks[player] ?? 0) <= MOST_LINES)
    .slice(0, MOST_LINES);
  const players = snakes.map(({ player }) => player);
  const lines = snakes.map((snake) => `${snake.player}${colourOf(snake)}`).join();

  useEffect(() => {
    if (!holder.current || width === 0) return;
    const ink = getComputedStyle(holder.current).color;
    const axis = { stroke: ink, grid: { stroke: "#88888822", width: 1 }, ticks: { show: false } };
    const series = snakes.map((snake) => ({
      stroke: colourOf(snake),
      width: 2,
      dash: DASHES[snake.player % DASHES.length],
      points: { show: false },
    }));
    const made = new UPlot(
      {
        width,
        height: 125,
        padding: [8, 22, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: { time: false } },
        axes: [
          { ...axis, size: 26, space: 70 },
          { ...axis, size: 50 },
        ],
        series: [{}, ...series],
        hooks: { draw: [(drawn) => labelLines(drawn, players, ink)] },
      },
      [[]],
      holder.current,
    );
    plot.current = made;
    return () => made.destroy();
  }, [width, theme, lines]);

  useEffect(() => {
    plot.current?.setData([
      history.ticks,
      ...players.map((player) => history[measure][player] ?? []),
    ]);
  }, [history, measure, width, theme, lines]);

  return (
    <div class="chart">
      <div class="row" role="group" aria-label="Chart">
        <button aria-pressed={measure === "scores"} onClick={() => setMeasure("scores")}>
          Score
        </button>
        <button aria-pressed={measure === "lengths"} onClick={() => setMeasure("lengths")}>
          Length
        </button>
      </div>
      <div ref={holder} role="img" aria-label={`A chart of the ${measure} by tick`} />
    </div>
  );
}
