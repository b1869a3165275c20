import type { ComponentChildren, JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { useShared } from "../base/shared";
import { chosenOverlays, MatchScreen } from "../match/screen";
import { nameOf, type Snake } from "../net/match_state";
import type { MatchRecord } from "../net/records";
import { CopyButton } from "../ui/parts";
import { keepInAddress } from "../ui/route";
import { Controls } from "./controls";
import type { Film } from "./film";
import { usePlayhead } from "./playhead";

interface Props {
  film: Film;
  firstTick?: number;
  /** Of a stored match. */
  record?: MatchRecord;
  /** Buttons for the heading. */
  actions?: (tick: number) => ComponentChildren;
  /** What a player's bot printed. */
  output?: (player: number, tick: number) => ComponentChildren;
}

export function Replay({ film, firstTick, record, actions, output }: Props): JSX.Element {
  const { tournament = null, round } = record ?? {};
  const [speed, setSpeed] = useState(1);
  const head = usePlayhead(film, speed, firstTick);
  const { path, cycle, notes } = useShared(chosenOverlays);
  // Plans are worked out again on the server, so a stage alone is fetched only while paused.
  const plans =
    path || cycle || (notes && !head.playing) ? film.plansAt(head.state.tick) : undefined;
  const header = useMemo(
    () => ({ ...film.opening.header, tournament, round }),
    [film, tournament, round],
  );
  const state = { ...head.state, header, plans: plans === "cut short" ? undefined : plans };
  const { turn } = film.reel;

  useEffect(() => {
    if (!record) return;
    // Browsers allow only a few changes of address a second.
    const timer = setTimeout(
      () => keepInAddress("tick", head.playing ? undefined : head.tick),
      150,
    );
    return () => clearTimeout(timer);
  }, [record, head.playing || head.tick]);

  const extra = ({ player }: Snake, show: () => void) => (
    <>
      <button
        onClick={() => {
          head.seek(film.lastTurnOf(player));
          show();
        }}
        aria-label={`Jump to the last move of ${nameOf(header, player)}`}
      >
        Last move
      </button>
      {turn && state.tick <= film.lastTurnOf(player) && (
        <CopyButton text={() => turn(state.tick, player)}>Copy this turn</CopyButton>
      )}
    </>
  );
  const detail = ({ player }: Snake) => {
    const problem = film.end.results[player]?.problem;
    return (
      <>
        {problem && <bdi class="fault">It {problem}</bdi>}
        {record?.replaced?.includes(nameOf(header, player)) && (
          <p class="notice">The tournament was amended, and this result no longer counts.</p>
        )}
        {output?.(player, state.tick)}
      </>
    );
  };
  return (
    <MatchScreen
      {...{ state, extra, detail }}
      history={film.overview}
      glideMs={head.glideMs}
      badge="replay"
      actions={actions?.(head.tick)}
      controls={<Controls {...{ film, head, speed, setSpeed }} />}
      overlayRemark={
        plans === "cut short" ? "These planners take too long to think this far again." : undefined
      }
    />
  );
}
