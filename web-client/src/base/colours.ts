// server/export/player_colours.cpp gives a GIF the same colours.

// None is the red or gold of food.
const COLOURS = [
  "#2fcb8b",
  "#4aa3ff",
  "#c77dff",
  "#ff9447",
  "#35d0dc",
  "#f472b6",
  "#a9c93a",
  "#8c8cf8",
  "#e8d9a0",
  "#7fe3c0",
  "#ffb3c1",
  "#b5d8ff",
  "#d9a066",
  "#e056fd",
  "#6bdb4f",
  "#c0c8d0",
];

// For each of them. From the back of a room, two colours of one hue are hard to tell apart.
const HUES = "gbpobpgbogpbopgw";
const MOST_PLAYERS_BY_HUE = 4;

interface Player {
  name: string;
  /** If the bot has chosen one. */
  color?: string;
}

/** FNV-1a, folded so that both a name's first and its last letter change the colour. */
function hashOf(name: string): number {
  const add = (hash: number, byte: number) => Math.imul(hash ^ byte, 16_777_619) >>> 0;
  const hash = [...new TextEncoder().encode(name)].reduce(add, 2_166_136_261);
  return (hash ^ (hash >>> 16)) & 0xffff;
}

export function colourOfName(name: string, tries = 0): string {
  return COLOURS[(hashOf(name) + tries) % COLOURS.length] ?? "";
}

/** A name gives its colour, unless that clashes and there are enough to go round. Seats do not matter. */
export function coloursOf(players: Player[]): string[] {
  const seats = players.map(({ name, color }) => ({ name, colour: color ?? colourOfName(name) }));
  const look = (colour: string) =>
    (seats.length <= MOST_PLAYERS_BY_HUE ? HUES[COLOURS.indexOf(colour)] : undefined) ?? colour;
  const taken = new Set<string>();
  const clashing = [...seats]
    .sort((a, b) => hashOf(a.name) - hashOf(b.name))
    .filter(({ colour }) => taken.size === taken.add(look(colour)).size);
  for (const seat of seats.length <= COLOURS.length ? clashing : []) {
    for (let tries = 0; taken.has(look((seat.colour = colourOfName(seat.name, tries)))); ) tries++;
    taken.add(look(seat.colour));
  }
  return seats.map(({ colour }) => colour);
}

export function initialOf(name: string): string {
  // Past a prefix such as "code:", and any folders.
  const own = name.replace(/^(code|exec|https?):(.*[/ ])?/, "");
  return /[\p{L}\p{N}]/u.exec(own)?.[0].toUpperCase() ?? "?";
}

/** A letter for each player, with a digit where two would share it. It works without colour. */
export function tagsOf(players: Player[]): string[] {
  const initials = players.map(({ name }) => initialOf(name));
  return initials.map((initial, seat) => {
    const same = initials.flatMap((other, at) => (other === initial ? [at] : []));
    return same.length > 1 && players.length <= COLOURS.length
      ? `${initial}${same.indexOf(seat) + 1}`
      : initial;
  });
}
