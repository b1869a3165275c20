import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { useApi } from "../net/api";
import type { Bots } from "../net/records";
import { Field, type Fields } from "../ui/parts";
import { GameFields, gameOptions, rulesOf } from "./game_fields";

/** The fields of a `play` message, from those of MatchFields. */
export function playOptions(fields: Record<string, string | undefined>): Record<string, unknown> {
  const opponents = fields.planners?.split(/\s+/).filter(Boolean);
  return {
    ...gameOptions(fields),
    tick_ms: Number(fields.speed ?? 100),
    seed: fields.seed,
    opponents,
  };
}

const SPEEDS: [number, string][] = [
  [300, "Slow"],
  [160, "Easy"],
  [100, "Normal"],
  [40, "Fast"],
  [10, "Very fast"],
];

interface Props {
  speed: number;
  /** The planners to begin with, for each ruleset. */
  usual: Record<string, string>;
  /** What the fields held when they were last sent. */
  last?: Fields;
}

/** The rules, size, speed and planners of a match. */
export function MatchFields({ speed, usual, last = {} }: Props): JSX.Element {
  const [rules, setRules] = useState(rulesOf(last.game));
  const [tickMs, setTickMs] = useState(Number(last.speed ?? speed));
  const [typed, setTyped] = useState({ ...usual, [rules]: last.planners ?? usual[rules] });
  const planners = useApi<Bots>("bots?limit=1").data?.planners.filter((planner) =>
    planner.rules.includes(rules),
  );
  const text = typed[rules] ?? "";
  const chosen = text.split(/\s+/).filter(Boolean);
  const setText = (value: string) => setTyped({ ...typed, [rules]: value });
  const flip = (name: string) =>
    setText(
      (chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]).join(
        " ",
      ),
    );
  return (
    <>
      <GameFields onRules={setRules} last={last} />
      <div class="fields">
        <Field label="Speed">
          <select
            name="speed"
            value={tickMs}
            onChange={(event) => setTickMs(Number(event.currentTarget.value))}
          >
            {SPEEDS.map(([ms, label]) => (
              <option key={ms} value={ms}>
                {label}
              </option>
            ))}
          </select>
        </Field>
      </div>
      <Field label="Planners, with any options, such as shortcut:buffer=4">
        <input
          name="planners"
          value={text}
          spellcheck={false}
          autocapitalize="off"
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </Field>
      <div class="row small" role="group" aria-label="Built-in bots">
        {planners?.map(({ name, summary }) => (
          <button
            key={name}
            type="button"
            title={summary}
            aria-pressed={chosen.includes(name)}
            onClick={() => flip(name)}
          >
            {name}
          </button>
        ))}
      </div>
    </>
  );
}
