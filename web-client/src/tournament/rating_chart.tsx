import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import UPlot from "uplot";

import type { PastRating } from "../net/records";
import { useSize } from "../ui/hooks";
import { useTheme } from "../ui/theme";

const HOUR = 3600;

/** A rating and its 95% interval over time. */
export function RatingChart({ ratings }: { ratings: PastRating[] }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const { width } = useSize(holder);
  const theme = useTheme();
  useEffect(() => {
    if (!holder.current || width === 0) return;
    const style = getComputedStyle(holder.current);
    const accent = style.getPropertyValue("--accent");
    const axis = {
      stroke: style.color,
      grid: { stroke: "#88888822", width: 1 },
      ticks: { show: false },
    };
    const edge = { stroke: `${accent}55`, points: { show: ratings.length === 1, size: 4 } };
    const line = (side: number) => ratings.map((past) => past.rating + side * past.margin_rating);
    const times = ratings.map(({ at }) => Date.parse(at) / 1000);
    const plot = new UPlot(
      {
        width,
        height: 180,
        legend: { show: false },
        cursor: { show: false },
        scales: {
          x: { range: () => [Math.min(...times) - HOUR / 2, Math.max(...times) + HOUR / 2] },
        },
        axes: [{ ...axis, space: 80 }, axis],
        series: [
          {},
          {
            stroke: accent,
            width: 2,
            points: { show: ratings.length < 40, size: 7, fill: accent },
          },
          edge,
          edge,
        ],
        bands: [{ series: [2, 3], fill: `${accent}22` }],
      },
      [times, line(0), line(1), line(-1)],
      holder.current,
    );
    return () => plot.destroy();
  }, [width, theme, JSON.stringify(ratings)]);
  return (
    <div
      class="quiet rating-chart"
      ref={holder}
      role="img"
      aria-label={`A chart of its ${ratings[0]?.rules} rating over time`}
    />
  );
}
