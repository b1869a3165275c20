import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { figure, timeText } from "../base/text";
import { useApi } from "../net/api";
import type { PlayerResult } from "../net/messages";
import type { MatchPage, MatchRecord } from "../net/records";
import { Empty, NameLink, Problem } from "../ui/parts";
import { linkTo } from "../ui/route";
import { reasonText, rulesText } from "../ui/words";
import { titleOf } from "./screen";

const NAMES_SHOWN = 3;

/** What decided a player's place. */
function featOf(rules: string, { reason, score = 0, moves = 0 }: Partial<PlayerResult>): string {
  if (rules === "battle") return reason === "survived" ? "survived" : `out after ${figure(moves)}`;
  if (rules === "snek") return `${figure(score)} points`;
  return reason === "filled" ? `filled in ${figure(moves)}` : `${figure(score)} apples`;
}

/** One line of a list. The result of `own` comes first, and the line leads to that player's board. */
export function Result({ match, own }: { match: MatchRecord; own?: string }): JSX.Element {
  const place = ({ name, rank }: { name: string; rank?: number }) =>
    name === own ? 0 : (rank ?? 1);
  const players: (Partial<PlayerResult> & { player: number; name: string })[] = [
    ...(match.results ?? match.players),
  ].sort((a, b) => place(a) - place(b));
  const more = players.length - NAMES_SHOWN;
  const mine = players.find(({ name }) => name === own);
  return (
    <div class="line">
      <a
        class="whole"
        href={linkTo(`match/${match.match}`, mine ? { player: String(mine.player) } : {})}
        aria-label={`Watch ${titleOf({ players })}`}
      />
      <span class="name">
        {match.state === "live" && <span class="badge live">Live</span>}
        {players.slice(0, NAMES_SHOWN).map(({ player, name, rank, score, moves, reason }) => (
          <span key={player} class={rank === 1 && players.length > 1 ? "entry winner" : "entry"}>
            <NameLink name={name} tournament={match.tournament} />{" "}
            <span class="quiet">
              {reason && featOf(match.rules.name, { reason, score, moves })}
            </span>
          </span>
        ))}
        {more > 0 && <span class="quiet">+{more}</span>}
      </span>
      {mine?.reason && (
        <span>
          {reasonText(mine.reason)}
          {players.length > 1 && `, place ${mine.rank} of ${players.length}`}
        </span>
      )}
      <span class="quiet">
        {match.round && <bdi>{match.round} · </bdi>}
        {rulesText(match.rules)} · {timeText(match.started)}
      </span>
    </div>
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
            <Result match={match} own={filter.player} />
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
