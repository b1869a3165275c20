import type { JSX } from "preact";

import { figure } from "../base/text";
import { useKeys } from "../ui/hooks";
import { Problem } from "../ui/parts";
import type { Film } from "./film";
import type { Playhead } from "./playhead";

const SPEEDS = [0.25, 0.5, 1, 2, 5, 20, 100];

const ICONS = {
  "First tick": "M5 5h2.5v14H5zM19 5v14L9 12z",
  "Step back": "M16 6v12l-9-6z",
  Play: "M7 4v16l13-8z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  "Step forward": "M8 6v12l9-6z",
  "Last tick": "M16.5 5H19v14h-2.5zM5 5v14l10-7z",
};

function IconButton({
  label,
  press,
}: {
  label: keyof typeof ICONS;
  press: () => void;
}): JSX.Element {
  const main = label === "Play" || label === "Pause";
  return (
    <button class={main ? "icon primary" : "icon"} aria-label={label} title={label} onClick={press}>
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d={ICONS[label]} />
      </svg>
    </button>
  );
}

interface ControlsProps {
  film: Film;
  head: Playhead;
  speed: number;
  setSpeed: (speed: number) => void;
}

export function Controls({ film, head, speed, setSpeed }: ControlsProps): JSX.Element {
  const { tick, seek } = head;
  const ends = film.overview.ended_at;
  const changeSpeed = (by: number) => setSpeed(SPEEDS[SPEEDS.indexOf(speed) + by] ?? speed);
  useKeys((key, { shiftKey }) => {
    const step = shiftKey ? 50 : 1;
    const actions: Record<string, (() => void) | undefined> = {
      " ": () => head.play(!head.playing),
      arrowleft: () => seek(tick - step),
      arrowright: () => seek(tick + step),
      home: () => seek(0),
      end: () => seek(film.ticks),
      d: () => seek(Math.min(film.ticks, ...ends.filter((end) => end > tick))),
      "+": () => changeSpeed(1),
      "=": () => changeSpeed(1),
      "-": () => changeSpeed(-1),
    };
    actions[key]?.();
    return actions[key] !== undefined;
  });
  return (
    <div class="controls card">
      <div class="row">
        <IconButton label="First tick" press={() => seek(0)} />
        <IconButton label="Step back" press={() => seek(tick - 1)} />
        <IconButton
          label={head.playing ? "Pause" : "Play"}
          press={() => head.play(!head.playing)}
        />
        <IconButton label="Step forward" press={() => seek(tick + 1)} />
        <IconButton label="Last tick" press={() => seek(film.ticks)} />
        <select
          aria-label="Speed"
          value={speed}
          onChange={(event) => setSpeed(Number(event.currentTarget.value))}
        >
          {SPEEDS.map((choice) => (
            <option key={choice} value={choice}>
              {choice}×
            </option>
          ))}
        </select>
      </div>
      <input
        type="range"
        aria-label="Tick"
        min={0}
        max={film.ticks}
        value={tick}
        onInput={(event) => seek(event.currentTarget.valueAsNumber)}
      />
      <span class="quiet">
        {figure(tick)} / {figure(film.ticks)}
      </span>
      <p class="keys quiet">
        <kbd>Space</kbd> play <kbd>←</kbd>
        <kbd>→</kbd> step, with <kbd>Shift</kbd> by 50 <kbd>D</kbd> next death <kbd>+</kbd>
        <kbd>−</kbd> speed <kbd>P</kbd>
        <kbd>C</kbd>
        <kbd>N</kbd> overlays
      </p>
      <Problem>{head.problem}</Problem>
    </div>
  );
}
