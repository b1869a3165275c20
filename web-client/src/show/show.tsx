import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { counted, figure } from "../base/text";
import { useApi } from "../net/api";
import type { ShowStep } from "../net/records";
import { useKeys } from "../ui/hooks";
import { Empty, Missing } from "../ui/parts";
import { keepInAddress, numberInAddress } from "../ui/route";
import { RULES_HELP } from "../ui/rules_help";
import { rulesText } from "../ui/words";
import { LiveRound } from "./live_round";
import { Champion, Position, titleOfPosition } from "./results";
import { useScreening } from "./screening";
import { Stage } from "./stage";

/** A step goes through the middle three. The opening comes before the first, and the champion after the last. */
type Scene = "opening" | "games" | "ended" | "position" | "champion";

interface Place {
  step: number;
  scene: Scene;
}

const HOLD_MS: Partial<Record<Scene, number>> = { opening: 6000, ended: 3500, position: 6500 };

function placeAfter({ step, scene }: Place, isLast: boolean): Place {
  if (scene === "position" && !isLast) return { step: step + 1, scene: "games" };
  const next = {
    opening: "games",
    games: "ended",
    ended: "position",
    position: "champion",
    champion: "champion",
  } as const;
  return { step, scene: next[scene] };
}

function placeBefore({ step, scene }: Place): Place {
  if (scene === "champion") return { step, scene: "position" };
  if (scene === "position" || scene === "ended") return { step, scene: "games" };
  return step === 0 ? { step, scene: "opening" } : { step: step - 1, scene: "position" };
}

function toggleFullScreen(): void {
  if (!document.fullscreenEnabled) return;
  void (document.fullscreenElement
    ? document.exitFullscreen()
    : document.documentElement.requestFullscreen());
}

function Games({
  step,
  paused,
  ended,
  onEnd,
}: {
  step: ShowStep;
  paused: boolean;
  ended: boolean;
  onEnd: () => void;
}): JSX.Element {
  const screen = useScreening(
    step.matches.map(({ match }) => match),
    paused,
    ended,
  );
  useEffect(() => {
    if (screen?.phase === "over" && !ended) onEnd();
  }, [screen?.phase]);
  return (
    <>
      {screen && <Stage {...screen} ties={step.before.bracket?.at(-1)} />}
      {!ended && (!screen || screen.phase === "title") && (
        <div class="show-title over">
          <bdi>{step.round}</bdi>
        </div>
      )}
      {screen?.phase === "playing" && screen.speed >= 2 && (
        <span class="show-speed">▶▶ {figure(screen.speed)}×</span>
      )}
    </>
  );
}

function subtitleOf({ before, round }: ShowStep, scene: Scene, isLive: boolean): string {
  if (scene === "opening")
    return `${counted(before.entrants, "player")} · ${rulesText(before.rules)}. ${RULES_HELP[before.rules.name]?.[0] ?? ""}`;
  if (scene === "position") return `${round} · ${titleOfPosition(before)}`;
  return scene === "champion" ? "" : `${isLive ? "Live: " : ""}${round}`;
}

/** Presents a tournament round by round. It is given nothing of a later round than the one on screen. */
export function Show({ id }: { id: string }): JSX.Element {
  const [place, goTo] = useState<Place>(() => {
    const step = numberInAddress("step") ?? 0;
    return step > 0 ? { step, scene: "games" } : { step: 0, scene: "opening" };
  });
  const [paused, setPaused] = useState(false);
  const [takes, setTakes] = useState(0);
  const [live, setLive] = useState<{ following?: string; seen: string[] }>({ seen: [] });
  const [step, setStep] = useState<ShowStep>();
  const isLoaded = step?.step === place.step;
  const isPlayed = isLoaded && step.after !== null && !live.following;
  const { data, error } = useApi<ShowStep>(
    `tournaments/${id}/show?step=${place.step}`,
    isLoaded && step.after ? 0 : 1000,
  );
  useEffect(() => {
    if (!data) return;
    if (!isLoaded || !step.after) setStep(data);
    // The address asked for a step that the tournament has not reached.
    if (!data.round) goTo({ step: data.step - 1, scene: "champion" });
    else if (data.step !== place.step) goTo({ step: data.step, scene: "games" });
    else if (data.after && !isLoaded) keepInAddress("step", data.step || undefined);
  }, [data]);
  useEffect(() => {
    if (step) document.title = `${step.before.name} · Snakepit`;
  }, [step]);

  const { scene } = place;
  const forward = () =>
    (isPlayed || scene === "opening") && goTo(placeAfter(place, step?.after?.state === "finished"));
  const back = () => {
    setLive({ seen: [] });
    setTakes(takes + 1);
    goTo(placeBefore(place));
  };
  const wasSeenLive = isPlayed && step.matches.every(({ match }) => live.seen.includes(match));
  useEffect(() => {
    if (scene === "games" && wasSeenLive) {
      goTo({ ...place, scene: "position" });
      return;
    }
    const timer =
      HOLD_MS[scene] && !paused && isLoaded ? setTimeout(forward, HOLD_MS[scene]) : undefined;
    return () => clearTimeout(timer);
  }, [place, paused, isLoaded, wasSeenLive]);
  useKeys((key) => {
    const keys: [string[], () => unknown][] = [
      [["pagedown", "arrowright", "arrowdown"], forward],
      [["pageup", "arrowleft", "arrowup"], back],
      [[" ", "b", "."], () => setPaused(!paused)],
      [["f", "f5"], toggleFullScreen],
      [["escape"], () => (location.hash = `#/tournament/${id}`)],
    ];
    const action = keys.find(([names]) => names.includes(key))?.[1];
    action?.();
    return action !== undefined;
  });
  if (!step) return error ? <Missing what="tournament" why={error} /> : <Empty>Loading…</Empty>;

  const { before, after } = step;
  const follow = (following?: string, seen?: string) =>
    setLive({ following, seen: seen ? [...live.seen, seen] : live.seen });
  const content = () => {
    if (!isLoaded) return null;
    if (scene === "opening") return <Position before={before} after={before} />;
    if (!after || live.following)
      return <LiveRound {...{ id, step, follow }} following={live.following} />;
    if (scene === "position") return <Position {...{ before, after }} />;
    if (scene === "champion") return <Champion report={after} />;
    return <Games key={takes} {...{ step, paused }} ended={scene === "ended"} onEnd={forward} />;
  };
  return (
    <div class="show" data-scene={isLoaded ? scene : undefined} data-step={place.step}>
      <div class="show-head">
        <h1>
          <bdi>{before.name}</bdi>
        </h1>
        <p role="status">
          <bdi>{isLoaded && subtitleOf(step, scene, live.following !== undefined)}</bdi>
          {paused && " · Paused"}
        </p>
        <div
          class="row"
          onClick={(event) => event.detail > 0 && (event.target as HTMLElement).blur()}
        >
          <button onClick={back} title="Page Up or ←">
            Back
          </button>
          <button onClick={() => setPaused(!paused)} title="Space, B or .">
            {paused ? "Go on" : "Pause"}
          </button>
          <button onClick={forward} title="Page Down or →">
            Skip
          </button>
          {document.fullscreenEnabled && (
            <button onClick={toggleFullScreen} title="F">
              Full screen
            </button>
          )}
          <a class="button" href={`#/tournament/${id}`} title="Escape">
            Leave
          </a>
        </div>
      </div>
      <div class="show-body" key={place.step}>
        {content()}
      </div>
    </div>
  );
}
