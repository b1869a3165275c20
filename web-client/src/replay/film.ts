import {
  applyEnd,
  applyFrame,
  fromSnapshot,
  type History,
  type MatchState,
} from "../net/match_state";
import type { End, Frame, Plan, Snapshot } from "../net/messages";

export interface Stretch {
  snapshot: Snapshot;
  frames: Frame[];
  ticks: number;
  end: End;
  overview: (History & { ended_at: number[] }) | null;
}

/** Where a film's frames come from. A stretch may begin before `from`, and hold more or fewer than `count`. */
export interface Reel {
  frames: (from: number, count: number, overview?: boolean) => Promise<Stretch>;
  plans?: (from: number, count: number) => Promise<{ plans: Plan[]; complete: boolean }>;
  turn?: (tick: number, player: number) => Promise<string>;
}

const STRETCHES_KEPT = 12;

/** Loads one thing at a time, and keeps the latest few. */
class Loader<Value> {
  private readonly loaded = new Map<number, Value>();
  private busy = false;

  constructor(
    private readonly load: (key: number) => Promise<Value>,
    private readonly done: (error?: unknown) => void,
  ) {}

  /** Starts to load it if it is not there, unless another is on its way. */
  get(key: number): Value | undefined {
    if (!this.loaded.has(key) && !this.busy) void this.fetch(key);
    return this.loaded.get(key);
  }

  private async fetch(key: number): Promise<void> {
    this.busy = true;
    let failure: unknown;
    try {
      this.loaded.set(key, await this.load(key));
      const [oldest = key] = this.loaded.keys();
      if (this.loaded.size > STRETCHES_KEPT) this.loaded.delete(oldest);
    } catch (error) {
      this.done((failure = error));
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
    this.busy = false;
    this.done(failure);
  }
}

/** A finished match, which is loaded a stretch at a time. */
export class Film {
  onChange?: (error?: unknown) => void;
  readonly ticks: number;
  private readonly span: number;
  private readonly stretches: Loader<MatchState[]>;
  private readonly plans: Loader<{ plans: Plan[]; complete: boolean }>;

  private constructor(
    readonly reel: Reel,
    private readonly first: Stretch,
    readonly overview: NonNullable<Stretch["overview"]>,
  ) {
    this.ticks = first.ticks;
    this.span = Math.max(10, Math.min(400, Math.floor(1600 / overview.ended_at.length)));
    const done = (error?: unknown) => this.onChange?.(error);
    this.stretches = new Loader((key) => this.loadStates(key * this.span), done);
    this.plans = new Loader(
      async (key) =>
        (await reel.plans?.(key * this.span, this.span)) ?? { plans: [], complete: true },
      done,
    );
  }

  static async open(reel: Reel): Promise<Film> {
    const first = await reel.frames(0, 0, true);
    return new Film(
      reel,
      first,
      first.overview ?? { ticks: [], scores: [], lengths: [], ended_at: [] },
    );
  }

  get opening(): MatchState {
    return fromSnapshot(this.first.snapshot);
  }

  get end(): End {
    return this.first.end;
  }

  /** The tick on which the player made its last move, or failed to make one. */
  lastTurnOf(player: number): number {
    const end = this.overview.ended_at[player] ?? 0;
    return this.end.results[player]?.reason === "forfeit" ? end : Math.max(0, end - 1);
  }

  /** Undefined while it is loading; onChange is then called. */
  stateAt(tick: number, readAhead: boolean): MatchState | undefined {
    const key = Math.floor(tick / this.span);
    const state = this.stretches.get(key)?.[tick % this.span];
    if (readAhead && (key + 1) * this.span <= this.ticks) this.stretches.get(key + 1);
    return state;
  }

  /** "cut short" if the planners would take too long to think that far again. */
  plansAt(tick: number): MatchState["plans"] | "cut short" {
    const stretch = this.plans.get(Math.floor(tick / this.span));
    const plans = stretch?.plans.filter((plan) => plan.tick === tick) ?? [];
    if (plans.length === 0 && stretch?.complete === false) return "cut short";
    return Object.fromEntries(plans.map((plan) => [plan.player, plan]));
  }

  private async loadStates(from: number): Promise<MatchState[]> {
    const states: MatchState[] = [];
    const until = Math.min(from + this.span, this.ticks);
    const keep = (state: MatchState) => {
      if (state.tick !== from + states.length || state.tick > until) return;
      states.push(state.tick === this.ticks ? applyEnd(state, this.end) : state);
    };
    // It starts a tick early, so that the first move can glide too.
    for (let tick = Math.max(0, from - 1); ; ) {
      const { snapshot, frames } = await this.reel.frames(tick, until - tick);
      let state = fromSnapshot(snapshot);
      keep(state);
      for (const frame of frames) keep((state = applyFrame(state, frame)));
      tick = state.tick;
      if (tick >= until || frames.length === 0) return states;
    }
  }
}
