import type { ComponentChildren, JSX } from "preact";
import { useContext, useState } from "preact/hooks";

import { Shared, useShared } from "../base/shared";
import { capital, figure } from "../base/text";
import type { Overlays } from "../board/draw_board";
import { type History, type MatchState, nameOf, type Snake, snakesOf } from "../net/match_state";
import { useKeys } from "../ui/hooks";
import { HasServer, Heading } from "../ui/parts";
import { keepInAddress, numberInAddress } from "../ui/route";
import { RulesHelp } from "../ui/rules_help";
import { rulesText } from "../ui/words";
import { Boards } from "./boards";
import { Chart } from "./chart";
import { ChosenPlayer } from "./chosen_player";
import { Ranking } from "./ranking";

export const chosenOverlays = new Shared<Overlays>({ path: false, cycle: false, notes: true });

const SWITCHES: [keyof Overlays, string, string][] = [
  ["path", "Path", "p"],
  ["cycle", "Cycle", "c"],
  ["notes", "Stage and notes", "n"],
];

function OverlaySwitches({ remark }: { remark?: string }): JSX.Element {
  const overlays = useShared(chosenOverlays);
  // Only a server can work out a planner's plans.
  const switches = useContext(HasServer) ? SWITCHES : SWITCHES.filter(([name]) => name === "notes");
  const flip = (name: keyof Overlays) =>
    chosenOverlays.set({ ...overlays, [name]: !overlays[name] });
  useKeys((key) => {
    const name = switches.find((row) => row[2] === key)?.[0];
    if (name) flip(name);
    return name !== undefined;
  });
  return (
    <div>
      <h2>See them think</h2>
      <div class="row">
        {switches.map(([name, label, key]) => (
          <button
            key={name}
            aria-pressed={overlays[name]}
            aria-keyshortcuts={key}
            onClick={() => flip(name)}
          >
            {label}
          </button>
        ))}
      </div>
      {remark && <p class="quiet">{remark}</p>}
    </div>
  );
}

export function titleOf({ players }: { players: { name: string }[] }): string {
  const names = players.map(({ name }) => name);
  return names.length > 4
    ? `${names.slice(0, 3).join(" · ")} and ${names.length - 3} more`
    : names.join(" · ");
}

interface Props {
  state: MatchState;
  history: History;
  glideMs: number;
  badge: string;
  actions?: ComponentChildren;
  /** Under the boards. */
  controls?: ComponentChildren;
  overlayRemark?: string;
  /** More buttons for a snake. */
  extra?: (snake: Snake, show: () => void) => ComponentChildren;
  /** More about the chosen player. */
  detail?: (snake: Snake) => ComponentChildren;
}

/** The address keeps the choice. */
function useChosenPlayer(): [number | undefined, (player?: number) => void] {
  const [chosen, setChosen] = useState(() => numberInAddress("player"));
  const choose = (player?: number) => {
    keepInAddress("player", player);
    setChosen(player);
  };
  useKeys((key) => {
    if (key === "escape") choose();
    return false;
  });
  return [chosen, choose];
}

/** Space plays and pauses. After a click it would press that button again. */
function freeTheSpaceBar(event: MouseEvent): void {
  if (event.detail > 0) (event.target as Element).closest("button")?.blur();
}

/** A match on the whole page, live or replayed. */
export function MatchScreen({ state, history, glideMs, badge, ...parts }: Props): JSX.Element {
  const overlays = useShared(chosenOverlays);
  const { header } = state;
  const [chosen, choose] = useChosenPlayer();
  const own = snakesOf(state).find(({ player }) => player === chosen);
  const buttons = (snake: Snake) => (
    <span class="row small">
      {!own && (
        <button
          onClick={() => choose(snake.player)}
          aria-label={`Show the board of ${nameOf(header, snake.player)}`}
        >
          Show
        </button>
      )}
      {parts.extra?.(snake, () => choose(snake.player))}
    </span>
  );
  const about = (
    <>
      <span class={`badge ${badge}`}>{capital(badge)}</span>{" "}
      {header.round && <bdi>{header.round} · </bdi>}
      {rulesText(header.rules)} · <span data-tick={state.tick}>tick {figure(state.tick)}</span>
      {state.seed && ` · seed ${state.seed}`}
    </>
  );
  return (
    <>
      <Heading title={titleOf(header)} about={about}>
        {header.tournament && (
          <a class="button" href={`#/tournament/${header.tournament}`}>
            Tournament
          </a>
        )}
        {parts.actions}
      </Heading>
      <div class={own ? "screen close" : "screen"} onClick={freeTheSpaceBar}>
        <div class="stage">
          <Boards {...{ state, glideMs, overlays, chosen, choose }} />
          {parts.controls}
        </div>
        <aside class="card">
          {own ? (
            <ChosenPlayer state={state} snake={own} leave={() => choose()}>
              {buttons(own)}
              {parts.detail?.(own)}
            </ChosenPlayer>
          ) : (
            <>
              <Ranking state={state} notes={overlays.notes} extra={buttons} />
              <Chart state={state} history={history} />
            </>
          )}
          <RulesHelp name={header.rules.name} />
          <OverlaySwitches remark={parts.overlayRemark} />
        </aside>
      </div>
    </>
  );
}

/** How long a live move should take on screen. Lockstep has no rhythm to follow. */
export function liveGlide({ header }: MatchState): number {
  return header.pace === "fixed" ? Math.min(header.tick_ms, 250) : 0;
}
