import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { useLiveMatch } from "../match/feed";
import { liveGlide } from "../match/screen";
import { useApi } from "../net/api";
import type { MatchPage, ShowStep, Tournament } from "../net/records";
import { WaitingFor } from "../tournament/workers";
import { Stage } from "./stage";

const RESULT_MS = 2500;

function LiveMatch({
  id,
  ended,
}: {
  id: string;
  ended: (seen: boolean) => void;
}): JSX.Element | null {
  const [state] = useLiveMatch(id);
  const isOver = state === "gone" || Boolean(state?.results);
  useEffect(() => {
    const timer = isOver
      ? setTimeout(() => ended(state !== "gone"), state === "gone" ? 0 : RESULT_MS)
      : undefined;
    return () => clearTimeout(timer);
  }, [isOver]);
  return typeof state === "object" ? <Stage states={[state]} glideMs={liveGlide(state)} /> : null;
}

interface Props {
  id: string;
  step: ShowStep;
  following?: string;
  follow: (match?: string, seen?: string) => void;
}

/** While a round is still being played, follows one of its matches after another. */
export function LiveRound({ id, step, following, follow }: Props): JSX.Element {
  const live = useApi<MatchPage>(`matches?tournament=${id}&state=live&limit=200`, 700).data
    ?.matches;
  const awaited = useApi<Tournament>(`tournaments/${id}`, 3000).data?.waiting_for;
  const [listed, setListed] = useState<string[]>([]);
  useEffect(() => {
    const ofRound = live?.filter(({ round }) => round === step.round) ?? [];
    // A match in lockstep can be over in a blink, and is then better seen as a replay.
    const next = ofRound
      .filter(({ pace, match }) => pace === "fixed" || listed.includes(match))
      .at(-1);
    setListed(ofRound.map(({ match }) => match));
    if (!following && next) follow(next.match);
  }, [live]);
  if (following)
    return (
      <LiveMatch
        key={following}
        id={following}
        ended={(seen) => follow(undefined, seen ? following : undefined)}
      />
    );
  return (
    <div class="show-title">
      <p>
        {step.state === "running"
          ? "The games are being played…"
          : `The tournament is ${step.state} here.`}
      </p>
      <WaitingFor what={awaited} />
    </div>
  );
}
