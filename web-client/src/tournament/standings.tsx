import type { JSX } from "preact";

import { figure } from "../base/text";
import type { Outcomes, Standing, Tournament } from "../net/records";
import { NameLink, Table } from "../ui/parts";
import { reasonText } from "../ui/words";

type Estimate = [value: number | null | undefined, margin: number | null | undefined];

export function outcomesText({ wins, draws, losses }: Outcomes): string {
  return `${wins}–${draws}–${losses}`;
}

export function estimateText([value, margin]: Estimate): string {
  if (typeof value !== "number") return "–";
  const digits = Math.abs(value) < 100 ? 1 : 0;
  return figure(value, digits) + (typeof margin === "number" ? ` ± ${figure(margin, digits)}` : "");
}

/** Draws an estimate and its interval, on a scale that holds all of them. */
function IntervalBar({ own, all }: { own: Estimate; all: Estimate[] }): JSX.Element | null {
  const ends = all.flatMap(([value, margin]) =>
    typeof value === "number" ? [value - (margin ?? 0), value + (margin ?? 0)] : [],
  );
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const [value, margin] = own;
  if (typeof value !== "number") return null;
  const x = (at: number) => `${4 + (92 * (at - low)) / (high - low || 1)}%`;
  return (
    <svg class="interval" aria-hidden="true">
      <line x1={x(value - (margin ?? 0))} x2={x(value + (margin ?? 0))} y1="50%" y2="50%" />
      <circle cx={x(value)} cy="50%" r="4.5" />
    </svg>
  );
}

export function Standings({
  tournament,
  brief,
}: {
  tournament: Tournament;
  brief?: boolean;
}): JSX.Element {
  const rated = tournament.format !== "series";
  const classic = tournament.rules.name === "classic";
  const performance = (row: Standing): Estimate =>
    classic ? [row.mean_moves_filled, row.margin_moves_filled] : [row.mean_score, row.margin_score];
  const main = (row: Standing): Estimate =>
    rated ? [row.rating, row.margin_rating] : performance(row);
  const measure = classic ? "Moves to fill" : "Score";
  const rows = tournament.standings.slice(0, brief ? 12 : undefined);
  const all = rows.map(main);
  const columns = ["#", "Player", "Points", rated ? "Rating" : measure];
  if (!brief)
    columns.push(
      "95% interval",
      "W–D–L",
      ...(rated ? [measure] : []),
      "Late moves",
      "How its games ended",
    );
  return (
    <Table label="Standings" columns={columns}>
      {rows.map((row) => (
        <tr key={row.name}>
          <td>{row.rank}</td>
          <th scope="row">
            <NameLink name={row.name} tournament={tournament.id} />
          </th>
          <td>
            <b>{figure(row.points, 1)}</b>
          </td>
          <td>{estimateText(main(row))}</td>
          {!brief && (
            <>
              <td>
                <IntervalBar own={main(row)} all={all} />
              </td>
              <td>{outcomesText(row)}</td>
              {rated && <td>{estimateText(performance(row))}</td>}
              <td>{figure(row.late_moves)}</td>
              <td class="quiet">
                {Object.entries(row.reasons)
                  .map(([reason, count]) => `${reasonText(reason)} ×${count}`)
                  .join(", ")}
              </td>
            </>
          )}
        </tr>
      ))}
    </Table>
  );
}
