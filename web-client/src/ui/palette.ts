export interface Palette {
  /** What a body fades toward. */
  floor: string;
  hazard: string;
  healing: string;
  wall: string;
  outline: string;
  overlay: string;
}

export const DARK: Palette = {
  floor: "#0d1714",
  hazard: "#ff6b5e",
  healing: "#4cc9f0",
  wall: "#5d7069",
  outline: "#07100d",
  overlay: "#ffffff",
};

export const LIGHT: Palette = {
  floor: "#b4c6b8",
  hazard: "#c2372b",
  healing: "#0b7bb0",
  wall: "#46584f",
  outline: "#1c332b",
  overlay: "#10201b",
};

// Far apart in lightness as well as hue, and none is the red or gold of food.
const PLAYER_COLOURS = [
  "#2fcb8b",
  "#4aa3ff",
  "#c77dff",
  "#ff9447",
  "#35d0dc",
  "#f472b6",
  "#a9c93a",
  "#8c8cf8",
];

export function colourOf({ player, color }: { player: number; color?: string }): string {
  return color ?? PLAYER_COLOURS[player % PLAYER_COLOURS.length] ?? "";
}

/** Blends two #rrggbb colours. */
export function mix(from: string, to: string, amount: number): string {
  const channel = (at: number) => {
    const [a, b] = [parseInt(from.slice(at, at + 2), 16), parseInt(to.slice(at, at + 2), 16)];
    return Math.round(a + (b - a) * amount)
      .toString(16)
      .padStart(2, "0");
  };
  return `#${channel(1)}${channel(3)}${channel(5)}`;
}
