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

function EstimateCell({ estimate }: { estimate: Estimate }): JSX.Element {
  const [value, margin] = estimateText(estimate).split(" ± ");
  return (
    <>
      {value} {margin && <span class="quiet">± {margin}</span>}
    </>
  );
}

interface Measure {
  title: string;
  of: (row: Standing) => Estimate;
}

/** What the ranks go by, with the first that counts first. */
export function measuresOf({ format, rules }: Tournament): [Measure, ...Measure[]] {
  const points: Measure = { title: "Points", of: (row) => [row.points, null] };
  const performance: [Measure, ...Measure[]] =
    rules.name === "classic"
      ? [
          {
            title: "Boards filled, in %",
            of: (row) => [row.games ? (100 * (row.reasons.filled ?? 0)) / row.games : null, null],
          },
          { title: "Moves to fill", of: (row) => [row.mean_moves_filled, row.margin_moves_filled] },
          { title: "Mean length", of: (row) => [row.mean_length, null] },
        ]
      : [{ title: "Mean score", of: (row) => [row.mean_score, row.margin_score] }];
  if (format === "series")
    return rules.name === "battle" ? [points, ...performance] : [...performance, points];
  const rating: Measure = { title: "Rating", of: (row) => [row.rating, row.margin_rating] };
  const share: Measure = {
    title: "Points a game",
    of: (row) => [row.games ? row.points / row.games : null, null],
  };
  return [format === "gauntlet" ? share : points, rating, ...performance];
}

export function Standings({ tournament }: { tournament: Tournament }): JSX.Element {
  const rows = tournament.standings;
  const measures = measuresOf(tournament);
  const drawn = measures.find(({ of }) => rows.some((row) => of(row)[1]));
  const all = drawn ? rows.map(drawn.of) : [];
  const titles = measures.flatMap((measure) => [
    measure.title,
    ...(measure === drawn ? [<span key="interval">95% interval</span>] : []),
  ]);
  // A knockout ranks by the round that was reached.
  const decisive = tournament.format === "knockout" ? undefined : measures[0];
  return (
    <div class="standings">
      <Table
        label="Standings"
        columns={["#", "Player", ...titles, "W–D–L", "Late moves", "How its games ended"]}
      >
        {rows.map((row) => (
          <tr key={row.name}>
            <td>{row.rank}</td>
            <th scope="row">
              <NameLink name={row.name} tournament={tournament.id} />
            </th>
            {measures.map((measure) => (
              <>
                <td class={measure === decisive ? "figure decisive" : "figure"}>
                  <EstimateCell estimate={measure.of(row)} />
                </td>
                {measure === drawn && (
                  <td class="bar">
                    <IntervalBar own={measure.of(row)} all={all} />
                  </td>
                )}
              </>
            ))}
            <td>{outcomesText(row)}</td>
            <td>{figure(row.late_moves)}</td>
            <td class="quiet">
              {Object.entries(row.reasons)
                .map(([reason, count]) => `${reasonText(reason)} ×${count}`)
                .join(", ")}
            </td>
          </tr>
        ))}
      </Table>
    </div>
  );
}
