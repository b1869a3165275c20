import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { useShared } from "../base/shared";
import { BotOutput } from "../match/bot_output";
import { useLiveMatch } from "../match/feed";
import { chosenOverlays, liveGlide, MatchScreen } from "../match/screen";
import { useApi } from "../net/api";
import type { MatchRecord } from "../net/records";
import type { Film } from "../replay/film";
import { Replay } from "../replay/replay";
import { useFilm } from "../replay/served_film";
import { Sharing } from "../replay/sharing";
import { Empty, FileButton, Heading, Missing, Problem } from "../ui/parts";

interface Props {
  id: string;
  query: URLSearchParams;
}

/** `tick=last` is the chosen player's last move. */
function firstTickOf(film: Film, query: URLSearchParams): number | undefined {
  const tick = query.get("tick");
  if (tick === "last") return film.lastTurnOf(Number(query.get("player")));
  return tick === null ? undefined : Number(tick);
}

function StoredMatch({ id, query }: Props): JSX.Element {
  const { film, error } = useFilm(id);
  const record = useApi<MatchRecord>(`matches/${id}`).data;
  if (error)
    return (
      <Missing what="match" why={`${error}. Exhibitions and old guest matches are not kept`} />
    );
  return film ? (
    <Replay
      film={film}
      firstTick={firstTickOf(film, query)}
      record={record}
      actions={(tick) => <Sharing {...{ id, film, tick }} />}
      output={(player, tick) => <BotOutput match={id} {...{ player, tick }} live={false} />}
    />
  ) : (
    <Empty>Loading the replay…</Empty>
  );
}

export function MatchView({ id, query }: Props): JSX.Element {
  const { path, cycle, notes } = useShared(chosenOverlays);
  const [state, history] = useLiveMatch(id, path || cycle || notes);
  const [replaying, replay] = useState(false);
  if (state === "gone" || replaying || (state?.results && query.has("tick")))
    return <StoredMatch id={id} query={query} />;
  if (!state) return <Empty>Connecting…</Empty>;

  const { kind } = state.header;
  const hidden = !state.results && ["tournament", "ladder"].includes(kind);
  const next =
    kind === "exhibition" ? (
      <a class="button primary" href="#/">
        Next race
      </a>
    ) : (
      <button class="primary" onClick={() => replay(true)}>
        Watch the replay
      </button>
    );
  return (
    <MatchScreen
      {...{ state, history }}
      glideMs={liveGlide(state)}
      badge={state.results ? "finished" : "live"}
      actions={state.results && next}
      detail={({ player }) =>
        kind !== "exhibition" && (
          <BotOutput match={id} player={player} tick={state.tick} live={!state.results} />
        )
      }
      overlayRemark={
        hidden ? "This match is rated, so its thinking shows only in the replay." : undefined
      }
    />
  );
}

function OpenedFile({ file, children }: { file: File; children: JSX.Element }): JSX.Element {
  const { film, error } = useFilm(file);
  if (film) return <Replay film={film} actions={() => children} />;
  return (
    <>
      <Heading title={file.name}>{children}</Heading>
      {error ? <Problem>{error}</Problem> : <Empty>Reading the file…</Empty>}
    </>
  );
}

export function ReplayFileView(): JSX.Element {
  const [file, setFile] = useState<File>();
  const button = (
    <FileButton accept=".json" onFile={setFile}>
      Open a replay file
    </FileButton>
  );
  if (file) return <OpenedFile file={file}>{button}</OpenedFile>;
  return (
    <>
      <Heading title="Watch a replay file">{button}</Heading>
      <Empty>
        Make one with <code>snakepit play shortcut --replay game.json</code>, or download one from
        any finished match. The server reads it and keeps nothing.
      </Empty>
    </>
  );
}
