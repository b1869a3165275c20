import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import { messageOf } from "../base/text";
import type { MatchState } from "../net/match_state";
import type { Film } from "./film";

export const TICKS_A_SECOND = 10;

export interface Playhead {
  tick: number;
  /** The position at `tick`, or the last one shown while that loads. */
  state: MatchState;
  playing: boolean;
  glideMs: number;
  problem: string;
  seek: (tick: number) => void;
  play: (playing: boolean) => void;
}

/** Starts paused at `firstTick`, or plays from the start without one. */
export function usePlayhead(film: Film, speed: number, firstTick?: number): Playhead {
  const clamp = (tick: number) => Math.max(0, Math.min(film.ticks, Math.floor(tick) || 0));
  const [tick, setTick] = useState(clamp(firstTick ?? 0));
  const [wanted, setWanted] = useState(firstTick === undefined);
  const [news, setNews] = useState({ problem: "" });
  const shown = useRef(useMemo(() => film.opening, [film]));
  const playing = wanted && tick < film.ticks;
  const tickMs = 1000 / (TICKS_A_SECOND * speed);

  film.onChange = (error) => setNews({ problem: error ? messageOf(error) : "" });
  const loaded = film.stateAt(tick, playing);
  shown.current = loaded ?? shown.current;

  const running = playing && loaded !== undefined;
  // A layout effect stops at once. Otherwise one more frame could step past a tick just sought.
  useLayoutEffect(() => {
    if (!running) return;
    let due = performance.now();
    let request = 0;
    const frame = (now: number) => {
      // After the tab has been hidden it carries on, and does not catch up.
      due = Math.max(due, now - Math.max(250, tickMs * 1.5));
      const steps = Math.floor((now - due) / tickMs);
      if (steps > 0) {
        due += steps * tickMs;
        setTick((old) => clamp(old + steps));
      }
      request = requestAnimationFrame(frame);
    };
    request = requestAnimationFrame(frame);
    return () => cancelAnimationFrame(request);
  }, [running, tickMs]);

  return {
    tick,
    state: shown.current,
    playing,
    glideMs: playing && tickMs >= 30 ? tickMs : 0,
    problem: news.problem,
    seek(to) {
      setWanted(false);
      setTick(clamp(to));
    },
    play(now) {
      if (now && tick === film.ticks) setTick(0);
      setWanted(now);
    },
  };
}
