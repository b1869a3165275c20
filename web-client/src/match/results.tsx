import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { figure } from "../base/text";
import { useApi } from "../net/api";
import type { MatchPage, MatchRecord } from "../net/records";
import { Empty, Problem } from "../ui/parts";
import { rulesText } from "../ui/words";

const NAMES_SHOWN = 3;

export function Result({ match }: { match: MatchRecord }): JSX.Element {
  const ranked = [...(match.results ?? [])].sort((a, b) => a.rank - b.rank);
  const more = match.players.length - NAMES_SHOWN;
  return (
    <a href={`#/match/${match.match}`}>
      <span class="name">
        {match.state === "live" && <span class="badge live">Live</span>}
        {match.state === "live" &&
          match.players.slice(0, NAMES_SHOWN).map(({ player, name }) => (
            <bdi key={player} class="entry">
              {name}
            </bdi>
          ))}
        {ranked.slice(0, NAMES_SHOWN).map(({ player, name, rank, score }) => (
          <span key={player} class={rank === 1 ? "entry winner" : "entry"}>
            <bdi>{name}</bdi> <span class="quiet">{figure(score)}</span>
          </span>
        ))}
        {more > 0 && <span class="quiet">+{more}</span>}
      </span>
      <span class="quiet">{rulesText(match.rules)}</span>
    </a>
  );
}

/** Pages through the matches that the filter lets by, the newest first. */
export function Results({
  filter,
  empty,
  rows = 8,
}: {
  filter: Record<string, string>;
  empty: string;
  rows?: number;
}): JSX.Element {
  const [cursors, setCursors] = useState<string[]>([]);
  const query = new URLSearchParams({
    ...filter,
    limit: String(rows),
    cursor: cursors.at(-1) ?? "",
  });
  const { data, error } = useApi<MatchPage>(
    `matches?${query.toString()}`,
    cursors.length > 0 ? 0 : 2000,
  );
  if (!data) return <Problem>{error}</Problem>;
  if (data.matches.length === 0 && cursors.length === 0) return <Empty>{empty}</Empty>;
  return (
    <>
      <ul class="list">
        {data.matches.map((match) => (
          <li key={match.match}>
            <Result match={match} />
          </li>
        ))}
      </ul>
      <div class="row small">
        {cursors.length > 0 && (
          <button onClick={() => setCursors(cursors.slice(0, -1))}>Newer</button>
        )}
        {data.next !== null && (
          <button onClick={() => setCursors([...cursors, data.next ?? ""])}>Older</button>
        )}
      </div>
    </>
  );
}
