import type { JSX } from "preact";

export const RULES_HELP: Record<string, string[]> = {
  snek: [
    "Each snake has its own board, and the highest score wins.",
    "Every move scores 1. Red food scores 20 and a gold star 60, and each makes the snake longer.",
    "Once food appears, the snake has only so many moves to eat it. While there is none, no clock runs.",
    "A snake is out if it runs out of moves, or hits a wall or its own body. Even the tip of its tail is fatal.",
  ],
  classic: [
    "Each snake has its own board. The first to fill it wins, or else the longest snake.",
    "There is always one apple, and eating it makes the snake longer. A number on an apple says by how much.",
    "A snake is out if it hits a wall or its own body, or takes far too long over one apple.",
  ],
  battle: [
    "The snakes share a board, and the last one alive wins.",
    "Health falls by 1 with every move. Food restores it to 100, and makes the snake longer.",
    "A snake is out if its health is gone, or if it hits a wall or any body. When two heads meet, only a longer snake lives.",
    "A red cell is a hazard, which costs extra health for each layer. A blue one heals.",
    "On a wrapped board, opposite edges join. In constrictor, snakes grow with every move.",
  ],
};

export function RulesList({ name }: { name: string }): JSX.Element {
  return <ul class="rules">{RULES_HELP[name]?.map((rule) => <li key={rule}>{rule}</li>)}</ul>;
}

export function RulesHelp({ name }: { name: string }): JSX.Element {
  return (
    <details>
      <summary>The rules of {name}</summary>
      <RulesList name={name} />
    </details>
  );
}
