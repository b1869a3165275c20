import type { JSX } from "preact";

import { capital, figure, timeText } from "../base/text";
import { useApi } from "../net/api";
import type { TournamentSummary } from "../net/records";
import { Empty, Problem } from "../ui/parts";
import { rulesText } from "../ui/words";

export function Progress({ tournament }: { tournament: TournamentSummary }): JSX.Element {
  const { state, format, rules, matches, most_matches, created, amendments } = tournament;
  return (
    <>
      <span class={`badge ${state}`}>{capital(state)}</span> {format} · {rulesText(rules)} ·{" "}
      {figure(matches)}
      {state !== "finished" &&
        ` of ${format === "knockout" ? "up to " : ""}${figure(most_matches)}`}{" "}
      {(state === "finished" ? matches : most_matches) === 1 ? "match" : "matches"}
      {created && ` · ${timeText(created)}`}
      {amendments.length > 0 && " · amended"}
    </>
  );
}

export function TournamentList({ rows }: { rows: number }): JSX.Element {
  const { data, error } = useApi<{ tournaments: TournamentSummary[] }>(
    `tournaments?limit=${rows}`,
    2000,
  );
  if (!data) return <Problem>{error}</Problem>;
  if (data.tournaments.length === 0)
    return (
      <Empty>
        None yet. <a href="#/host">Host the first one.</a>
      </Empty>
    );
  return (
    <ul class="list">
      {data.tournaments.map((tournament) => (
        <li key={tournament.id}>
          <div class="line">
            <a class="whole" href={`#/tournament/${tournament.id}`} aria-label={tournament.name} />
            <bdi class="name">{tournament.name}</bdi>
            <a
              class="player"
              href={`#/tournament/${tournament.id}/projector`}
              title="Shows it in order, and gives nothing away"
            >
              Present
            </a>
            <span class="quiet">
              <Progress tournament={tournament} />
            </span>
          </div>
        </li>
      ))}
    </ul>
  );
}
