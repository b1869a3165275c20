import { useEffect, useState } from "preact/hooks";

import { fromSnapshot, type MatchState } from "../net/match_state";
import { Film } from "../replay/film";
import { servedReel } from "../replay/served_film";
import { momentAt, pace } from "./pacing";

// With shorter ticks than this, only a few of the positions are fetched.
const SHORTEST_FULL_TICK_MS = 25;
const GLIMPSE_MS = 70;
const TITLE_MS = 1800;

/** Follows the show's clock through one match. It never holds the clock up to load. */
class Screening {
  state: MatchState;
  private nextGlimpse = 0;

  constructor(readonly film: Film) {
    this.state = film.opening;
  }

  seek(wanted: number, tickMs: number, now: number): void {
    const { film } = this;
    const tick = Math.min(wanted, film.ticks);
    if (tick === film.ticks || tickMs === 0 || tickMs >= SHORTEST_FULL_TICK_MS) {
      this.state = film.stateAt(tick, true) ?? this.state;
    } else if (now >= this.nextGlimpse) {
      this.nextGlimpse = Infinity;
      film.stateAt(Math.max(0, film.ticks - 24), true);
      const show = (state: MatchState) => state.tick > this.state.tick && (this.state = state);
      void film.reel
        .frames(tick, 0)
        .then(
          ({ snapshot }) => show(fromSnapshot(snapshot)),
          () => false,
        )
        .then(() => (this.nextGlimpse = now + GLIMPSE_MS));
    }
  }
}

async function openFilm(id: string, wanted: { still: boolean }): Promise<Film> {
  for (;;) {
    try {
      return await Film.open(servedReel(id));
    } catch (error) {
      if (!wanted.still) throw error;
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
}

export interface Screen {
  states: MatchState[];
  glideMs: number;
  /** How many times faster than usual. */
  speed: number;
  phase: "title" | "playing" | "over";
}

/** Plays matches side by side, by one clock. With `atEnd`, it shows only how they ended. */
export function useScreening(ids: string[], paused: boolean, atEnd: boolean): Screen | undefined {
  const [reel, setReel] = useState<{ screenings: Screening[]; elapsedMs: number }>();
  const [screen, setScreen] = useState<Screen>();
  useEffect(() => {
    const wanted = { still: true };
    Promise.all(ids.map((id) => openFilm(id, wanted))).then(
      (films) =>
        setReel({ screenings: films.map((film) => new Screening(film)), elapsedMs: -TITLE_MS }),
      () => undefined,
    );
    return () => (wanted.still = false);
  }, [ids.join()]);

  useEffect(() => {
    if (!reel) return;
    const stretches = pace(
      reel.screenings.flatMap(({ film }) => [film.ticks, ...film.overview.ended_at]),
    );
    let before = performance.now();
    let request = requestAnimationFrame(function frame(now) {
      // After the tab has been hidden it carries on, and does not catch up.
      if (!paused) reel.elapsedMs += Math.min(250, Math.max(0, now - before));
      before = now;
      const { tick, tickMs } = momentAt(stretches, atEnd ? Infinity : reel.elapsedMs);
      for (const screening of reel.screenings) screening.seek(tick, tickMs, now);
      const states = reel.screenings.map(({ state }) => state);
      const isOver = tickMs === 0 && states.every(({ results }) => results);
      const phase = reel.elapsedMs < 0 && !atEnd ? "title" : isOver ? "over" : "playing";
      const next: Screen = {
        states,
        glideMs: tickMs >= 30 ? tickMs : 0,
        speed: tickMs && 100 / tickMs,
        phase,
      };
      setScreen((old) =>
        old?.phase === phase && old.states.every((state, i) => state === states[i]) ? old : next,
      );
      if (phase !== "over") request = requestAnimationFrame(frame);
    });
    return () => cancelAnimationFrame(request);
  }, [reel, paused, atEnd]);
  return screen;
}
