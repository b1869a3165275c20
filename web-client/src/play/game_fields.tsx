import type { JSX, TargetedEvent } from "preact";
import { useState } from "preact/hooks";

import { useApi } from "../net/api";
import type { BuiltInMap } from "../net/records";
import { Field, type Fields } from "../ui/parts";
import { RULES_HELP } from "../ui/rules_help";
import { MapPreview } from "./map_preview";

const GAMES = [
  "snek",
  "classic",
  "battle",
  "battle wrapped",
  "battle constrictor",
  "battle wrapped_constrictor",
];
const DRAWN = "drawn";
const FIRST_PICTURE =
  "##......##\n##......##\n..........\n..........\n....##....\n....##....\n..........\n..........\n";

/** For each ruleset: the field, its label and its usual value. */
const SETTINGS: Record<string, [string, string, number][]> = {
  classic: [
    ["growth", "Cells that the first apple adds", 1],
    ["growth_step", "More for each later apple", 0],
  ],
  battle: [
    ["food_chance", "Food chance, in %", 15],
    ["min_food", "Least food", 1],
    ["hazard_damage", "Hazard damage", 14],
    ["shrink_every", "Ticks between the map's changes", 25],
  ],
};

export function gameOptions(fields: Record<string, string | undefined>): Record<string, unknown> {
  const [rules = "snek", variant] = (fields.game ?? "snek").split(" ");
  const map = fields.map === DRAWN ? fields.picture?.split("\n") : fields.map;
  const settings = (SETTINGS[rules] ?? []).flatMap(([name]) =>
    fields[name] ? [[name, Number(fields[name])] as const] : [],
  );
  return { rules, variant, size: fields.size || undefined, map, ...Object.fromEntries(settings) };
}

function Settings({
  rules,
  last,
  damage,
  setDamage,
}: {
  rules: string;
  last: Fields;
  damage: string;
  setDamage: (typed: string) => void;
}): JSX.Element | null {
  const rows = SETTINGS[rules];
  if (!rows) return null;
  const controlled = {
    value: damage,
    onInput: (event: TargetedEvent<HTMLInputElement>) => setDamage(event.currentTarget.value),
  };
  return (
    <details>
      <summary>{rules === "classic" ? "Growth" : "Food and hazards"}</summary>
      <div class="fields ends">
        {rows.map(([name, label, usual]) => (
          <Field key={name} label={label}>
            <input
              name={name}
              type="number"
              placeholder={String(usual)}
              {...(name === "hazard_damage" ? controlled : { defaultValue: last[name] })}
            />
          </Field>
        ))}
      </div>
    </details>
  );
}

export function rulesOf(game = "snek"): string {
  return game.split(" ")[0] ?? "";
}

/** The rules, map and size, which gameOptions reads. They begin as in `last`. */
export function GameFields({
  onRules,
  last = {},
}: {
  onRules?: (rules: string) => void;
  last?: Fields;
}): JSX.Element {
  const [game, setGame] = useState(last.game ?? "snek");
  const [wanted, want] = useState(last.map ?? "standard");
  const [picture, setPicture] = useState(last.picture ?? FIRST_PICTURE);
  const [damage, setDamage] = useState(last.hazard_damage ?? "");
  const rules = rulesOf(game);
  const maps =
    useApi<{ maps: BuiltInMap[] }>("maps").data?.maps.filter((map) => map.rules.includes(rules)) ??
    [];
  const map = maps.find(({ name }) => name === wanted);
  const isDrawn = wanted === DRAWN;
  const chooseGame = (chosen: string) => {
    setGame(chosen);
    onRules?.(rulesOf(chosen));
  };
  const chooseMap = (name: string) => {
    if (name === "healing_pools" || wanted === "healing_pools")
      setDamage(name === "healing_pools" ? "-14" : "");
    want(name);
  };
  return (
    <>
      <div class="fields">
        <Field label="Rules">
          <select
            name="game"
            value={game}
            onInput={(event) => chooseGame(event.currentTarget.value)}
          >
            {GAMES.map((name) => (
              <option key={name} value={name}>
                {name.replace("_", " ")}
              </option>
            ))}
          </select>
        </Field>
        <Field label="Map">
          <select
            name="map"
            value={isDrawn || map ? wanted : "standard"}
            onInput={(event) => chooseMap(event.currentTarget.value)}
          >
            {maps.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
            {maps.length > 0 && <option value={DRAWN}>Draw your own</option>}
          </select>
        </Field>
        <Field label="Size">
          <input
            name="size"
            defaultValue={last.size}
            disabled={isDrawn || map?.sets_size}
            placeholder={
              isDrawn || map?.sets_size ? "As the map" : rules === "battle" ? "11×11" : "10×10"
            }
            pattern="\s*\d+\s*([xX×]\s*\d+\s*)?"
            title="Like 10 or 12x8"
            size={6}
          />
        </Field>
      </div>
      <p class="quiet">
        {RULES_HELP[rules]?.[0]} <a href="#/rules">All the rules</a>
      </p>
      {(isDrawn || (map && wanted !== "standard")) && (
        <div class="row map-choice">
          <MapPreview picture={map ? map.preview.join("\n") : picture} damage={Number(damage)} />
          {map ? (
            <p>{map.summary}.</p>
          ) : (
            <Field label="Your map: . is open, # a wall, S a start, * for food, ~ a hazard">
              <textarea
                name="picture"
                rows={8}
                wrap="off"
                spellcheck={false}
                value={picture}
                onInput={(event) => setPicture(event.currentTarget.value)}
              />
            </Field>
          )}
        </div>
      )}
      <Settings {...{ rules, last, damage, setDamage }} />
    </>
  );
}
