import "uplot/dist/uPlot.min.css";

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import UPlot from "uplot";

import { type History, type MatchState, snakesOf } from "../net/match_state";
import { useSize } from "../ui/hooks";
import { useTheme } from "../ui/theme";

const MOST_LINES = 16;
const DASHES = [[], [8, 4], [2, 4], [10, 3, 2, 3]];

/** Ends each line with its player's letter, so that no legend and no colour is needed. */
function labelLines(plot: UPlot, tags: string[], ink: string): void {
  const height = 11 * devicePixelRatio;
  const ends = tags
    .map((tag, line) => ({ tag, y: plot.valToPos(plot.data[line + 1]?.at(-1) ?? 0, "y", true) }))
    .sort((a, b) => a.y - b.y)
    .slice(0, plot.ctx.canvas.height / height - 1);
  plot.ctx.save();
  Object.assign(plot.ctx, {
    font: `bold ${height}px system-ui`,
    textAlign: "left",
    textBaseline: "middle",
    fillStyle: ink,
  });
  let above = -height / 2;
  ends.forEach(({ tag, y }, place) => {
    // Lines that end together get their letters one under another, with room kept for the rest.
    above = Math.min(
      Math.max(y, above + height),
      plot.ctx.canvas.height - (ends.length - place) * height,
    );
    plot.ctx.fillText(tag, plot.bbox.left + plot.bbox.width + 4 * devicePixelRatio, above);
  });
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
  const lines = snakes.map((snake) => `${snake.player}${snake.colour}`).join();

  useEffect(() => {
    if (!holder.current || width === 0) return;
    const ink = getComputedStyle(holder.current).color;
    const axis = { stroke: ink, grid: { stroke: "#88888822", width: 1 }, ticks: { show: false } };
    const series = snakes.map((snake) => ({
      stroke: snake.colour,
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
        hooks: {
          draw: [
            (drawn) =>
              labelLines(
                drawn,
                snakes.map(({ tag }) => tag),
                ink,
              ),
          ],
        },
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
