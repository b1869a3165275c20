import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { saveFile } from "../base/save_file";
import { useShared } from "../base/shared";
import { Results } from "../match/results";
import { apiResponse, apiUrl, operatorToken, useApi } from "../net/api";
import type { Tournament } from "../net/records";
import { Amend, Amendments } from "../tournament/amend";
import { HostControls } from "../tournament/host_controls";
import { Progress, TournamentList } from "../tournament/list";
import { Bracket, TieBreaks } from "../tournament/bracket";
import { CrossTable } from "../tournament/cross_table";
import { Standings } from "../tournament/standings";
import { WaitingFor } from "../tournament/workers";
import { Card, Empty, Heading, Missing, NameLink, Problem } from "../ui/parts";

export function TournamentsView(): JSX.Element {
  return (
    <div class="narrow">
      <Heading title="Tournaments">
        <a class="button primary" href="#/host">
          Host one
        </a>
      </Heading>
      <div class="card">
        <TournamentList rows={200} />
      </div>
    </div>
  );
}

function Matches({ id, query }: { id: string; query: URLSearchParams }): JSX.Element {
  const [player, rival] = [query.get("player") ?? "", query.get("rival") ?? ""];
  const card = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (player) card.current?.scrollIntoView();
  }, [player]);
  return (
    <div ref={card} class={player ? "picked" : undefined}>
      <Card title={`Matches${player && ` of ${player}`}${rival && ` against ${rival}`}`}>
        {player && (
          <p>
            <a href={`#/tournament/${id}`}>Show all</a>
          </p>
        )}
        <Results
          filter={{ tournament: id, player, rival }}
          rows={12}
          empty="None has been played yet."
        />
      </Card>
    </div>
  );
}

/** The operator's sheet also quotes the bots' errors, but a link cannot carry the token. */
function GradeSheet({ id }: { id: string }): JSX.Element {
  const token = useShared(operatorToken);
  const path = `tournaments/${id}?format=grades`;
  const saveOwnSheet = (event: Event) => {
    event.preventDefault();
    apiResponse(path, { token })
      .then(async (response) => saveFile("grades.csv", await response.blob()))
      .catch(() => location.assign(apiUrl(path)));
  };
  return (
    <a class="button" href={apiUrl(path)} download onClick={token ? saveOwnSheet : undefined}>
      Grade sheet
    </a>
  );
}

export function TournamentView({ id, query }: { id: string; query: URLSearchParams }): JSX.Element {
  const [settled, settle] = useState(false);
  const { data, error } = useApi<Tournament>(`tournaments/${id}`, settled ? 0 : 1000);
  useEffect(() => settle(data ? data.state === "finished" : Boolean(error)), [data, error]);
  const isHost = useShared(operatorToken) !== "";
  if (!data) return error ? <Missing what="tournament" why={error} /> : <Empty>Loading…</Empty>;
  return (
    <>
      <Heading title={data.name} about={<Progress tournament={data} />}>
        <GradeSheet id={id} />
        <a class="button" href={apiUrl(`tournaments/${id}?format=csv`)} download>
          CSV
        </a>
        <a class="button primary" href={`#/tournament/${id}/projector`}>
          Present
        </a>
      </Heading>
      <div class="stack">
        <WaitingFor what={data.waiting_for} />
        <Problem>{data.problem && `It stopped because ${data.problem}`}</Problem>
        {isHost && <HostControls tournament={data} />}
        {isHost && <Amend tournament={data} />}
        <Amendments amendments={data.amendments} />
        {data.bracket && (
          <Card title="Bracket">
            <Bracket id={id} rounds={data.bracket} />
            <TieBreaks ties={data.bracket.flat()} />
          </Card>
        )}
        <div class="card">
          <Standings tournament={data} />
        </div>
        {data.problems.length > 0 && (
          <Card title="Bots with problems">
            <ul>
              {data.problems.map(({ name, problem, matches }) => (
                <li key={name}>
                  <b>
                    <NameLink name={name} tournament={id} />
                  </b>{" "}
                  <bdi>{problem}</bdi> <span class="quiet">(in {matches} of its matches)</span>
                </li>
              ))}
            </ul>
          </Card>
        )}
        {!data.bracket && data.format !== "gauntlet" && data.meetings.length > 0 && (
          <Card title="Cross-table">
            <CrossTable tournament={data} />
          </Card>
        )}
        <Matches id={id} query={query} />
      </div>
    </>
  );
}
