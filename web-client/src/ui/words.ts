import type { Rules } from "../net/messages";

const REASONS: Record<string, string> = {
  filled: "Filled the board",
  survived: "Survived",
  wall: "Hit the wall",
  self: "Hit itself",
  body: "Hit another snake",
  head: "Lost head-on",
  hazard: "Starved on a hazard",
  timeout: "Ran out of moves",
  forfeit: "Forfeited",
  aborted: "Stopped",
};

export function reasonText(reason: string): string {
  return REASONS[reason] ?? reason;
}

const EXPLANATIONS: Record<string, string> = {
  filled: "The snake covered every cell, which is the best end there is.",
  survived: "It was still alive when the game ended.",
  wall: "It moved off the edge of the board, or into a wall.",
  self: "It moved onto its own body.",
  body: "It moved onto another snake's body.",
  head: "It met the head of a snake that was at least as long.",
  hazard: "It stayed on hazards until its health was gone.",
  timeout: "It took too many moves to reach the food.",
  forfeit: "The bot crashed, could not start, or was not there.",
  aborted: "The match was stopped before its end.",
};

export function reasonExplained(reason: string): string {
  return EXPLANATIONS[reason] ?? "";
}

export function rulesText(rules: Rules): string {
  const {
    name,
    variant = "standard",
    width,
    height,
    map,
    map_name,
    growth = 1,
    growth_step = 0,
  } = rules;
  const mapName = map_name ?? (Array.isArray(map) ? "a drawn map" : map);
  return [
    name,
    variant !== "standard" && variant.replace("_", " "),
    `${width}×${height}`,
    mapName && `on ${mapName}`,
    growth + growth_step > 1 && "with growth",
  ]
    .filter(Boolean)
    .join(" ");
}
