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

export function rulesText({ name, variant, width, height }: Rules): string {
  return `${name}${variant && variant !== "standard" ? ` ${variant}` : ""} ${width}×${height}`;
}
