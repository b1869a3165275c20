import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { useSize } from "../ui/hooks";
import { Chip } from "../ui/parts";

export interface Row {
  /** Its place among rows that have the same rank, which stays the same. */
  id: number;
  name: string;
  colour: string;
  tag: string;
  rank?: number;
  figure: string;
  out?: boolean;
}

const PAGE_MS = 4000;

function useTurningPage(pages: number): number {
  const [turns, setTurns] = useState(0);
  useEffect(() => {
    const timer = pages > 1 ? setInterval(() => setTurns((old) => old + 1), PAGE_MS) : undefined;
    return () => clearInterval(timer);
  }, [pages]);
  return turns % pages;
}

/** Rows that slide to their places. It fills its box, and turns pages if they would get too small. */
export function Leaderboard({ rows, label }: { rows: Row[]; label: string }): JSX.Element {
  const box = useRef<HTMLOListElement>(null);
  const { width, height } = useSize(box);
  const sizeWith = (columns: number) =>
    Math.min(height / Math.ceil(rows.length / columns), width / columns / 9, 96);
  const leastRow = Math.max(17, innerHeight / 44);
  const columns = [1, 2, 3, 4].reduce((best, more) =>
    sizeWith(more) > sizeWith(best) * 1.15 ? more : best,
  );
  const rowHeight = Math.max(leastRow, sizeWith(columns));
  const down = Math.max(
    1,
    Math.min(Math.floor(height / rowHeight + 0.01), Math.ceil(rows.length / columns)),
  );
  const page = useTurningPage(Math.max(1, Math.ceil(rows.length / down / columns)));
  const columnWidth = Math.min(width / columns, 14 * rowHeight);
  const [left, top] = [(width - columns * columnWidth) / 2, (height - down * rowHeight) / 2];
  const order = [...rows].sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0) || a.id - b.id);
  return (
    <ol class="leaderboard" ref={box} aria-label={label} style={{ fontSize: rowHeight * 0.62 }}>
      {width > 0 &&
        rows.map((row) => {
          const place = order.indexOf(row) - page * down * columns;
          const [x, y] = [
            left + Math.floor(place / down) * columnWidth,
            top + (Math.max(0, place) % down) * rowHeight,
          ];
          return (
            <li
              key={row.id}
              class={row.out ? "out" : undefined}
              hidden={place < 0 || place >= down * columns}
              style={{
                width: columnWidth,
                height: rowHeight,
                transform: `translate(${x}px, ${y}px)`,
              }}
            >
              {row.rank && <span class="rank">{row.rank}</span>}
              <Chip {...row} />
              <bdi class="name">{row.name}</bdi>
              <b>{row.figure}</b>
            </li>
          );
        })}
    </ol>
  );
}
