import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { capital } from "../base/text";
import { Boards } from "../match/boards";
import { useLiveMatch } from "../match/feed";
import { Ranking } from "../match/ranking";
import { liveGlide, titleOf } from "../match/screen";
import { useApi } from "../net/api";
import type { MatchState } from "../net/match_state";
import type { MatchPage, MatchRecord, Tournament } from "../net/records";
import type { Film } from "../replay/film";
import { TICKS_A_SECOND, useFilm, usePlayhead } from "../replay/playhead";
import { Empty, Heading } from "../ui/parts";
import { Progress } from "./list";
import { Standings } from "./standings";

const SECONDS_A_REPLAY = 30;
const RESULT_MS = 3000;

interface ShowProps {
  id: string;
  done: () => void;
}

function useLeaving(over: boolean, done: () => void): void {
  useEffect(() => {
    const timer = over ? setTimeout(done, RESULT_MS) : undefined;
    return () => clearTimeout(timer);
  }, [over]);
}

function Showing({
  state,
  glideMs,
  badge,
}: {
  state: MatchState;
  glideMs: number;
  badge: string;
}): JSX.Element {
  return (
    <>
      <h2>
        <span class={`badge ${badge}`}>{capital(badge)}</span> <bdi>{titleOf(state.header)}</bdi>
      </h2>
      <Boards state={state} glideMs={glideMs} most={9} />
      {state.header.rules.name === "battle" && <Ranking state={state} notes />}
    </>
  );
}

function LiveShow({ id, done }: ShowProps): JSX.Element | null {
  const [state] = useLiveMatch(id);
  useLeaving(state === "gone" || Boolean(state?.results), done);
  return state && state !== "gone" ? (
    <Showing state={state} glideMs={liveGlide(state)} badge="live" />
  ) : null;
}

function FilmShow({ film, done }: { film: Film; done: () => void }): JSX.Element {
  const head = usePlayhead(film, Math.max(1, film.ticks / TICKS_A_SECOND / SECONDS_A_REPLAY));
  useLeaving(!head.playing, done);
  return <Showing state={head.state} glideMs={head.glideMs} badge="replay" />;
}

function ReplayShow({ id, done }: ShowProps): JSX.Element | null {
  const { film, error } = useFilm(id);
  useLeaving(error !== undefined, done);
  return film ? <FilmShow film={film} done={done} /> : null;
}

/**
 * Follows a live match that lasts long enough to be seen. A lockstep match can be over in a blink,
 * so otherwise it replays the newest one that it has not shown.
 */
function useProgramme(tournament: string): [MatchRecord | undefined, () => void] {
  const matches = useApi<MatchPage>(`matches?tournament=${tournament}&limit=20`, 700).data?.matches;
  const [showing, show] = useState<MatchRecord>();
  const memory = useRef({ shown: new Set<string>(), listed: new Set<string>() });
  useEffect(() => {
    const { shown, listed } = memory.current;
    const all = matches ?? [];
    const live = all.find(
      ({ state, pace, match }) =>
        state === "live" && !shown.has(match) && (pace === "fixed" || listed.has(match)),
    );
    memory.current.listed = new Set(all.map(({ match }) => match));
    if (showing?.state === "live" || (showing && !live)) return;
    const played = all.filter(({ state, tick }) => state === "finished" && tick > 0);
    if (!live && played.every(({ match }) => shown.has(match))) shown.clear();
    const next = live ?? played.find(({ match }) => !shown.has(match));
    if (next) shown.add(next.match);
    show(next);
  }, [matches]);
  return [showing, () => show(undefined)];
}

export function Projector({ tournament }: { tournament: Tournament }): JSX.Element {
  const [match, done] = useProgramme(tournament.id);
  const Show = match?.state === "live" ? LiveShow : ReplayShow;
  return (
    <div class="projector">
      <Heading title={tournament.name} about={<Progress tournament={tournament} />}>
        {document.fullscreenEnabled && (
          <button onClick={() => void document.documentElement.requestFullscreen()}>
            Full screen
          </button>
        )}
        <a class="button" href={`#/tournament/${tournament.id}`}>
          Leave
        </a>
      </Heading>
      <div class="stage">
        {match ? (
          <Show key={match.match} id={match.match} done={done} />
        ) : (
          <Empty>The next match is coming up.</Empty>
        )}
      </div>
      <aside class="card">
        <Standings tournament={tournament} brief />
      </aside>
    </div>
  );
}
