import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { timeText } from "../base/text";
import { Result } from "../match/results";
import { api, apiResponse, refresh, useApi } from "../net/api";
import { entrantPath, entrantToken } from "../net/entrant";
import type { Entrant, Version, VersionSummary } from "../net/records";
import { estimateText, outcomesText } from "../tournament/standings";
import { Empty, Problem, Table } from "../ui/parts";
import { entrantLink } from "../ui/route";
import { FindingsNote } from "./findings";

const RESULTS_SHOWN = 3;

interface CheckProps {
  name: string;
  newest: VersionSummary;
  onChecked: (version: Version) => void;
}

const STATES = {
  checking: ["Checking", "badge"],
  ok: ["Passed", "badge passed"],
  failed: ["Failed", "badge failed"],
} as const;

export function CheckBadge({ state }: Pick<VersionSummary, "state">): JSX.Element {
  return <span class={STATES[state][1]}>{STATES[state][0]}</span>;
}

function Check({ name, newest, onChecked }: CheckProps): JSX.Element {
  const path = entrantPath(name, "versions", newest.version);
  const { data, error } = useApi<Version>(
    path,
    newest.state === "checking" ? 500 : 0,
    entrantToken.value,
  );
  useEffect(() => {
    if (!data || data.state === "checking") return;
    onChecked(data);
    refresh();
  }, [path, data?.state]);
  const { version, state } = data ?? newest;
  return (
    <>
      <p class={state === "failed" ? "problem" : "notice"} role="status">
        {state === "checking" && `Version ${version} is being checked…`}
        {state === "ok" && `Version ${version} passed its check.`}
        {state === "failed" && `Version ${version} failed its check, so it will not play.`}
      </p>
      {state === "checking" && data?.problem && (
        <Problem>
          The server has trouble that is not your bot's fault, and will try again: {data.problem}
        </Problem>
      )}
      {state === "failed" && data && <FindingsNote {...data} />}
      <Problem>{error}</Problem>
    </>
  );
}

export function Ratings({ versions, ratings, label }: Entrant & { label: string }): JSX.Element {
  const playing = versions.find(({ state }) => state === "ok")?.version;
  return (
    <>
      {playing !== undefined && !ratings.some(({ version }) => version === playing) && (
        <p class="quiet">Version {playing} gets its rating after its first ladder game.</p>
      )}
      {ratings.length > 0 && (
        <Table label={label} columns={["#", "Rules", "Rating", "W–D–L"]}>
          {ratings.map((row) => (
            <tr key={`${row.rules} ${row.version ?? ""}`}>
              <td>{row.rank}</td>
              <th scope="row">
                {row.rules}
                {row.version !== undefined && <span class="quiet"> v{row.version}</span>}
              </th>
              <td>{estimateText([row.rating, row.margin_rating])}</td>
              <td>{outcomesText(row)}</td>
            </tr>
          ))}
        </Table>
      )}
    </>
  );
}

async function sourceOf(name: string, version: number): Promise<File> {
  const path = entrantPath(name, "versions", version);
  const request = { token: entrantToken.value };
  const { filename } = await api<Version>(path, request);
  return new File([await (await apiResponse(`${path}/source`, request)).blob()], filename);
}

interface Props {
  name: string;
  onChecked: (version: Version) => void;
  open: (file: () => Promise<File>) => void;
}

/** The check of the newest version, the entrant's ratings and games, and all its versions. */
export function Versions({ name, onChecked, open }: Props): JSX.Element {
  const { data, error } = useApi<Entrant>(entrantPath(name), 2000);
  if (!data) return <Problem>{error}</Problem>;
  const [newest] = data.versions;
  if (!newest)
    return <Empty>Press “Hand in”, and your bot plays on the ladder while you are away.</Empty>;
  return (
    <>
      <Check {...{ name, newest, onChecked }} />
      <Ratings {...data} label="Your ratings" />
      {data.results.length > 0 && <h3>Latest games</h3>}
      <ul class="list" aria-label="Latest games">
        {data.results.slice(0, RESULTS_SHOWN).map((match) => (
          <li key={match.match}>
            <Result match={match} own={name} />
          </li>
        ))}
      </ul>
      <a href={entrantLink(name)}>All your games, and how they end</a>
      <h3>Versions</h3>
      <ul class="list versions" aria-label="Versions">
        {data.versions.map(({ version, state, created }) => (
          <li key={version} class="row small">
            <span class="name">
              Version {version} <span class="quiet">{timeText(created)}</span>
            </span>
            <CheckBadge state={state} />
            <button
              aria-label={`Open version ${version}`}
              onClick={() => open(() => sourceOf(name, version))}
            >
              Open
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
