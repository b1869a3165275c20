import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { colourOfName, initialOf } from "../base/colours";
import type { Standing, Tournament } from "../net/records";
import { Bracket, TieBreaks } from "../tournament/bracket";
import { estimateText, measuresOf } from "../tournament/standings";
import { Leaderboard } from "./leaderboard";

const BEFORE_MOVING_MS = 900;
const MOST_TIES_SHOWN = 8;

function isRaceToFill({ format, rules }: Tournament): boolean {
  return format === "series" && rules.name === "classic";
}

export function titleOfPosition(report: Tournament): string {
  if (report.bracket) return "How it stands";
  return isRaceToFill(report)
    ? "Boards filled and the moves for each, or else the length"
    : `${measuresOf(report)[0].title} so far`;
}

function figureOf(report: Tournament, row: Standing): string {
  const [first, moves, length] = measuresOf(report);
  const text = (measure = first) => estimateText([measure.of(row)[0], null]);
  if (!isRaceToFill(report)) return text();
  return row.reasons.filled ? `${text()}% in ${text(moves)}` : `length ${text(length)}`;
}

function Table({ before, after }: { before: Tournament; after: Tournament }): JSX.Element {
  const [report, setReport] = useState(before.matches > 0 ? before : after);
  useEffect(() => {
    const timer = setTimeout(() => setReport(after), BEFORE_MOVING_MS);
    return () => clearTimeout(timer);
  }, [after]);
  const names = report.standings.map(({ name }) => name).sort();
  const rows = report.standings.map((row) => ({
    id: names.indexOf(row.name),
    name: row.name,
    colour: colourOfName(row.name),
    tag: initialOf(row.name),
    rank: report.matches > 0 ? row.rank : undefined,
    figure: report.matches > 0 ? figureOf(report, row) : "",
  }));
  return <Leaderboard label="Standings" rows={rows.sort((a, b) => a.id - b.id)} />;
}

/** How the tournament stands, and what the latest round changed. */
export function Position({
  before,
  after,
}: {
  before: Tournament;
  after: Tournament;
}): JSX.Element {
  const rounds = after.bracket;
  const current = Math.max(0, (before.bracket?.length ?? 1) - 1);
  if (!rounds) return <Table {...{ before, after }} />;
  const decidedNow =
    rounds[current]?.filter((_, i) => !before.bracket?.[current]?.[i]?.winner) ?? [];
  // The early rounds of a large bracket are left behind.
  const shown = rounds.filter((ties, round) => ties.length <= MOST_TIES_SHOWN || round >= current);
  return (
    <div class="show-bracket" style={{ "--ties": Math.max(4, shown[0]?.length ?? 0) }}>
      <Bracket rounds={shown} />
      <TieBreaks ties={decidedNow} />
    </div>
  );
}

export function Champion({ report }: { report: Tournament }): JSX.Element {
  const winners = report.standings.filter(({ rank }) => rank === 1);
  const others = report.standings.filter(({ rank }) => rank > 1 && rank <= 3).slice(0, 4);
  const final = report.bracket?.at(-1) ?? [];
  return (
    <div class="champion" style={{ "--colour": colourOfName(winners[0]?.name ?? "") }}>
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M7 2h10v2h4v3a5 5 0 0 1-4.4 5A5 5 0 0 1 13 14.9V18h4v4H7v-4h4v-3.1A5 5 0 0 1 7.4 12 5 5 0 0 1 3 7V4h4zm0 4H5v1a3 3 0 0 0 2 2.8zm10 0v3.8A3 3 0 0 0 19 7V6z" />
      </svg>
      <p>{winners.length > 1 ? "Joint champions" : "Champion"}</p>
      <h2 class={winners.length > 2 ? "many" : undefined}>
        {winners.map(({ name }, i) => [i > 0 && ", ", <bdi key={name}>{name}</bdi>])}
      </h2>
      <ul>
        {others.map(({ name, rank }) => (
          <li key={name}>
            <span class="quiet">{rank === 2 ? "Second" : "Third"}</span> <bdi>{name}</bdi>
          </li>
        ))}
      </ul>
      <TieBreaks ties={final} />
    </div>
  );
}
