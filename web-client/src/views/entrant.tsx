import type { JSX } from "preact";

import { counted, figure, timeText } from "../base/text";
import { CheckBadge, Ratings } from "../editor/versions";
import { Results } from "../match/results";
import { useApi } from "../net/api";
import { entrantPath } from "../net/entrant";
import type { Entrant, PastRating, Profile } from "../net/records";
import { RatingChart } from "../tournament/rating_chart";
import { estimateText } from "../tournament/standings";
import { Card, Empty, Heading, NameLink, Problem, Table } from "../ui/parts";
import { entrantLink, linkTo } from "../ui/route";
import { reasonExplained, reasonText } from "../ui/words";

function Ends({ ends, worst }: Profile): JSX.Element {
  const counts = Object.entries(ends).sort((a, b) => b[1] - a[1]);
  const games = counts.reduce((sum, [, count]) => sum + count, 0);
  if (!worst) return <Empty>It has not finished a game yet.</Empty>;
  const { player, reason, score, moves, problem } = worst.result;
  return (
    <>
      <ul class="list ends">
        {counts.map(([reason, count]) => (
          <li key={reason}>
            <b>{reasonText(reason)}</b> in {figure(count)} of {counted(games, "game")}
            <progress max={games} value={count} aria-hidden="true" />
            <span class="quiet">{reasonExplained(reason)}</span>
          </li>
        ))}
      </ul>
      <div class="row">
        <a
          class="button primary"
          href={linkTo(`match/${worst.match}`, { player: String(player), tick: "last" })}
        >
          See its worst game
        </a>
        <span>
          {reasonText(reason)} after {counted(moves, "move")}, with a score of {figure(score)}.
        </span>
      </div>
      {problem && <bdi class="fault">It {problem}</bdi>}
    </>
  );
}

function Placings({ tournaments }: Profile): JSX.Element {
  return (
    <Table label="Places" columns={["Place", "Tournament", "Score", "Rating", "Date"]}>
      {tournaments.map(({ id, name: title, created, entrants, standing }) => (
        <tr key={id + standing.name}>
          <td>
            <a href={entrantLink(standing.name, id)} title="Show only these games">
              {standing.rank} of {entrants}
            </a>
          </td>
          <th scope="row">
            <a href={`#/tournament/${id}`}>
              <bdi>{title}</bdi>
            </a>
            {standing.version !== undefined && <span class="quiet"> v{standing.version}</span>}
          </th>
          <td>{estimateText([standing.mean_score, null])}</td>
          <td>{estimateText([standing.rating, standing.margin_rating])}</td>
          <td class="quiet">{created && timeText(created)}</td>
        </tr>
      ))}
    </Table>
  );
}

function LadderAndVersions({
  name,
  ratings,
}: {
  name: string;
  ratings: PastRating[];
}): JSX.Element | null {
  const { data } = useApi<Entrant>(`${entrantPath(name)}?limit=1`);
  const ladders = [...new Set(ratings.map(({ rules }) => rules))];
  if (!data) return null;
  return (
    <>
      {(ladders.length > 0 || data.ratings.length > 0) && (
        <Card title="Rating over time">
          <Ratings {...data} label="Ratings" />
          {ladders.map((ladder) => (
            <div key={ladder}>
              {ladders.length > 1 && <h3>{ladder}</h3>}
              <RatingChart ratings={ratings.filter(({ rules }) => rules === ladder)} />
            </div>
          ))}
        </Card>
      )}
      {data.versions.length > 0 && (
        <Card title="Versions">
          <ul class="list versions">
            {data.versions.map(({ version, state, created }) => {
              const last = ratings
                .filter((past) => past.version === version && past.rules === ladders[0])
                .at(-1);
              return (
                <li key={version} class="row small">
                  <span class="name">
                    Version {version} <span class="quiet">{timeText(created)}</span>
                  </span>
                  {last && estimateText([last.rating, last.margin_rating])}
                  <CheckBadge state={state} />
                </li>
              );
            })}
          </ul>
        </Card>
      )}
    </>
  );
}

/** Anybody who has played under this name. `tournament` narrows the games to that one. */
export function EntrantView({
  name,
  tournament,
}: {
  name: string;
  tournament: string;
}): JSX.Element {
  const { data, error } = useApi<Profile>(
    `profile?${new URLSearchParams({ name, tournament }).toString()}`,
    10_000,
  );
  const title = data?.tournaments.find(({ id }) => id === tournament)?.name;
  const author = data?.is_entrant ? "" : data?.tournaments[0]?.standing.entrant;
  const about = tournament && (
    <>
      Its games in{" "}
      <a href={`#/tournament/${tournament}`}>
        <bdi>{title ?? "one tournament"}</bdi>
      </a>
      . <a href={entrantLink(name)}>Show all its games</a>
    </>
  );
  return (
    <>
      <Heading title={name} about={about} />
      <Problem>{error}</Problem>
      {author && (
        <p>
          This is a bot of <NameLink name={author} />, whose page has its versions and rating.
        </p>
      )}
      {data && (
        <div class="columns">
          <div class="stack">
            <Card title="How its games end">
              <Ends {...data} />
            </Card>
            <Card title="Matches">
              <Results
                filter={{ player: name, tournament }}
                rows={10}
                empty="None has been played yet."
              />
            </Card>
          </div>
          <div class="stack">
            {data.tournaments.length > 0 && (
              <Card title="Tournaments">
                <Placings {...data} />
              </Card>
            )}
            {data.is_entrant && <LadderAndVersions name={name} ratings={data.ratings} />}
          </div>
        </div>
      )}
    </>
  );
}
