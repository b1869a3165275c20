import type { JSX } from "preact";

import { capital } from "../base/text";
import { Boards } from "../match/boards";
import { Fighters } from "../match/fighters";
import { useLiveMatch, useLobby } from "../match/feed";
import { Results } from "../match/results";
import { liveGlide, titleOf } from "../match/screen";
import { useApi } from "../net/api";
import { useTakesCode } from "../net/entrant";
import type { MatchHeader } from "../net/messages";
import type { LadderRow } from "../net/records";
import { Socket } from "../net/socket";
import { MatchFields, playOptions } from "../play/setup";
import { TournamentList } from "../tournament/list";
import { estimateText, outcomesText } from "../tournament/standings";
import { Card, Empty, Form, Heading, NameLink, Table } from "../ui/parts";
import { rulesText } from "../ui/words";

const MOST_THUMBNAILS = 12;

const USUAL_PLANNERS = {
  snek: "marathon shortcut",
  classic: "sprint repair",
  battle: "hunter cautious cautious",
};

function Thumbnail({ header, large }: { header: MatchHeader; large: boolean }): JSX.Element {
  const [state] = useLiveMatch(header.match);
  return (
    <a class={large ? "thumbnail large card" : "thumbnail card"} href={`#/match/${header.match}`}>
      <div class="row">
        <span class="badge live">Live</span>
        <bdi class="name">{titleOf(header)}</bdi>
      </div>
      <span class="quiet">
        {capital(header.kind)} · {rulesText(header.rules)}
      </span>
      {state && state !== "gone" && (
        <>
          <Boards state={state} glideMs={liveGlide(state)} most={large ? 4 : 2} bare={!large} />
          {large && state.boards.length === 1 && <Fighters state={state} />}
        </>
      )}
    </a>
  );
}

function LiveMatches(): JSX.Element {
  const lobby = useLobby();
  const matches = lobby?.matches.slice(0, MOST_THUMBNAILS) ?? [];
  const unseen = (lobby?.live ?? 0) - matches.length;
  return (
    <section class="thumbnails" aria-label="Live matches">
      {matches.map((header) => (
        <Thumbnail key={header.match} header={header} large={matches.length === 1} />
      ))}
      {matches.length === 0 && (
        <div class="thumbnail large card">
          <Empty>No match is on right now. Start one below.</Empty>
        </div>
      )}
      {unseen > 0 && <p class="quiet">And {unseen} more.</p>}
    </section>
  );
}

/** Asks, as a guest, for a match of planners alone, and goes to it. */
function startMatch(fields: Record<string, string>): Promise<void> {
  const socket = new Socket();
  return new Promise<void>((resolve, reject) => {
    socket.subscribe({
      open() {
        socket.send({ type: "hello", protocol: 1 });
        socket.send({ type: "play", seats: 0, ...playOptions(fields) });
      },
      close: () => reject(new Error("the server did not answer; try again in a moment")),
      message(message) {
        if (message.type === "error") reject(new Error(message.message));
        if (message.type !== "created") return;
        location.hash = `#/match/${message.match}`;
        resolve();
      },
    });
  }).finally(() => socket.stop());
}

function Ladder(): JSX.Element {
  const rows = useApi<{ ladder: LadderRow[] }>("ladder?limit=1000", 5000).data?.ladder;
  if (!rows?.length)
    return (
      <Empty>
        Nobody is rated yet. <a href="#/connect">Connect a bot</a> with a token to join.
      </Empty>
    );
  return (
    <Table label="Ratings" columns={["#", "Entrant", "Rules", "Rating", "W–D–L"]}>
      {rows.map((row) => (
        <tr key={`${row.rules} ${row.name} ${row.version ?? ""}`}>
          <td>{row.rank}</td>
          <th scope="row">
            <NameLink name={row.name} />
            {row.version !== undefined && <span class="quiet"> v{row.version}</span>}
          </th>
          <td>{row.rules}</td>
          <td>{estimateText([row.rating, row.margin_rating])}</td>
          <td>{outcomesText(row)}</td>
        </tr>
      ))}
    </Table>
  );
}

export function LobbyView(): JSX.Element {
  const takesCode = useTakesCode();
  return (
    <>
      <div class="hero">
        <Heading
          title="An arena for Snake bots"
          about="Write a bot in any language, connect it in five minutes, and watch it race and fight the others."
        >
          <a class="button primary" href={takesCode ? "#/editor" : "#/connect"}>
            {takesCode ? "Write a bot" : "Connect a bot"}
          </a>
          <a class="button" href="#/play">
            Play yourself
          </a>
        </Heading>
      </div>
      <LiveMatches />
      <div class="columns">
        <div class="stack">
          <Card title="Start a match">
            <Form submit={startMatch}>
              <MatchFields speed={100} usual={USUAL_PLANNERS} />
              <button class="primary">Start the match</button>
            </Form>
          </Card>
          <Card title="Ladder">
            <Ladder />
          </Card>
        </div>
        <div class="stack">
          <Card title="Recent results">
            <Results
              filter={{ state: "finished" }}
              rows={6}
              empty="Start a match, and its replay will be here."
            />
            <a href="#/replay">Open a replay file</a>
          </Card>
          <Card title="Tournaments">
            <TournamentList rows={4} />
          </Card>
        </div>
      </div>
    </>
  );
}
