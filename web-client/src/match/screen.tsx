import type { ComponentChildren, JSX } from "preact";

import { Shared, useShared } from "../base/shared";
import { capital, figure } from "../base/text";
import type { Overlays } from "../board/draw_board";
import type { History, MatchState, Snake } from "../net/match_state";
import { useKeys } from "../ui/hooks";
import { Heading } from "../ui/parts";
import { rulesText } from "../ui/words";
import { Boards } from "./boards";
import { Chart } from "./chart";
import { Ranking } from "./ranking";

export const chosenOverlays = new Shared<Overlays>({ path: false, cycle: false, notes: true });

const SWITCHES: [keyof Overlays, string, string][] = [
  ["path", "Path", "p"],
  ["cycle", "Cycle", "c"],
  ["notes", "Stage and notes", "n"],
];

function OverlaySwitches({ remark }: { remark?: string }): JSX.Element {
  const overlays = useShared(chosenOverlays);
  const flip = (name: keyof Overlays) =>
    chosenOverlays.set({ ...overlays, [name]: !overlays[name] });
  useKeys((key) => {
    const name = SWITCHES.find((row) => row[2] === key)?.[0];
    if (name) flip(name);
    return name !== undefined;
  });
  return (
    <div>
      <h2>See them think</h2>
      <div class="row">
        {SWITCHES.map(([name, label, key]) => (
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
  extra?: (snake: Snake) => ComponentChildren;
}

/** A match on the whole page, live or replayed. */
export function MatchScreen({ state, history, glideMs, badge, ...parts }: Props): JSX.Element {
  const overlays = useShared(chosenOverlays);
  const { header } = state;
  const about = (
    <>
      <span class={`badge ${badge}`}>{capital(badge)}</span> {rulesText(header.rules)} ·{" "}
      <span data-tick={state.tick}>tick {figure(state.tick)}</span>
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
      <div class="screen">
        <div class="stage">
          <Boards state={state} glideMs={glideMs} overlays={overlays} />
          {parts.controls}
        </div>
        <aside class="card">
          <Ranking state={state} notes={overlays.notes} extra={parts.extra} />
          <Chart state={state} history={history} />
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
