const OPENING_TICKS = 20;
const FINISH_TICKS = 24;
const TICK_MS = 100;
const FINISH_TICK_MS = 150;
const MIDDLE_MS = 14_000;

export interface Stretch {
  from: number;
  to: number;
  /** How long each of its ticks is shown. */
  tickMs: number;
}

/**
 * Plays the opening at full length and the finish slowly. The middle shares a fixed time, of which
 * a long stretch in which nobody goes out gets little.
 */
export function pace(endTicks: number[]): Stretch[] {
  const last = Math.max(0, ...endTicks);
  const finish = Math.max(0, last - FINISH_TICKS);
  const opening = Math.min(OPENING_TICKS, finish);
  const events = [
    ...new Set([...endTicks.filter((tick) => tick > opening && tick < finish), finish]),
  ].sort((a, b) => a - b);
  const middle = events.map((to, i) => ({ from: events[i - 1] ?? opening, to }));
  const weight = middle.reduce((sum, { from, to }) => sum + Math.sqrt(to - from), 0);
  return [
    { from: 0, to: opening, tickMs: TICK_MS },
    ...middle.map(({ from, to }) => ({
      from,
      to,
      tickMs: Math.min(TICK_MS, MIDDLE_MS / weight / Math.sqrt(to - from)),
    })),
    { from: finish, to: last, tickMs: FINISH_TICK_MS },
  ].filter(({ from, to }) => to > from);
}

/** Where the playing stands after that long. It is over once `tickMs` is 0. */
export function momentAt(
  stretches: Stretch[],
  elapsedMs: number,
): { tick: number; tickMs: number } {
  for (const { from, to, tickMs } of stretches) {
    if (elapsedMs < (to - from) * tickMs)
      return { tick: from + Math.floor(Math.max(0, elapsedMs) / tickMs), tickMs };
    elapsedMs -= (to - from) * tickMs;
  }
  return { tick: stretches.at(-1)?.to ?? 0, tickMs: 0 };
}
