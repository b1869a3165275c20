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

/** Whether white stands out from a #rrggbb colour more than black does. */
export function isDark(colour: string): boolean {
  const light = (at: number) => (parseInt(colour.slice(at, at + 2), 16) / 255) ** 2.2;
  return 0.2126 * light(1) + 0.7152 * light(3) + 0.0722 * light(5) < 0.18;
}
