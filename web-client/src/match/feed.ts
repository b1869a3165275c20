import { useEffect, useMemo } from "preact/hooks";

import { Shared, useShared } from "../base/shared";
import {
  applyEnd,
  applyFrame,
  fromSnapshot,
  type History,
  type MatchState,
  snakesOf,
} from "../net/match_state";
import type { Lobby, ServerMessage } from "../net/messages";
import { spectatorSocket as socket } from "../net/socket";

const MOST_SAMPLES = 400;
// A match of planners that loses its last spectator runs to its end at once. So a feed outlives its
// view for long enough that the next view can take it over.
const LINGER_MS = 1500;

/** One live match, however many views show it. "gone" when it is not being played. */
class Feed {
  readonly state = new Shared<MatchState | "gone" | undefined>(undefined);
  history: History = { ticks: [], scores: [], lengths: [] };
  private stride = 1;
  private views = 0;
  private plans = false;
  private closing = 0;
  private unsubscribe?: () => void;

  constructor(private readonly match: string) {}

  /** Returns the function that lets go of it. */
  hold(plans: boolean): () => void {
    clearTimeout(this.closing);
    this.views++;
    const changed = plans !== this.plans;
    this.plans = plans;
    if (changed && this.unsubscribe) this.watch();
    this.unsubscribe ??= socket.subscribe({
      open: () => this.watch(),
      message: (message) => this.take(message),
    });
    return () => {
      if (--this.views === 0) this.closing = window.setTimeout(() => this.close(), LINGER_MS);
    };
  }

  private get current(): MatchState | undefined {
    return this.state.value === "gone" ? undefined : this.state.value;
  }

  private watch(): void {
    if (this.current?.results) return;
    socket.send({ type: "watch", match: this.match, plans: this.plans, max_fps: 30 });
  }

  private close(): void {
    this.unsubscribe?.();
    socket.send({ type: "unwatch", match: this.match });
    feeds.delete(this.match);
  }

  private take(message: ServerMessage): void {
    if (message.type === "error" && message.message.includes(`"${this.match}"`))
      this.state.set("gone");
    if (!("match" in message) || message.match !== this.match) return;
    const now = this.current;
    if (message.type === "snapshot") this.show(fromSnapshot(message));
    if (message.type === "frame" && now) this.show(applyFrame(now, message));
    if (message.type === "end") this.state.set(now ? applyEnd(now, message) : "gone");
    if (message.type === "plan" && now) {
      this.state.set({ ...now, plans: { ...now.plans, [message.player]: message } });
    }
  }

  private show(state: MatchState): void {
    if (state.tick >= (this.history.ticks.at(-1) ?? -Infinity) + this.stride) this.sample(state);
    this.state.set(state);
  }

  private sample(state: MatchState): void {
    const full = this.history.ticks.length >= MOST_SAMPLES;
    if (full) this.stride *= 2;
    const extended = (row: number[] | undefined, value: number) => [
      ...(row ?? []).filter((_, i) => !full || i % 2 === 0),
      value,
    ];
    const { ticks, scores, lengths } = this.history;
    this.history = {
      ticks: extended(ticks, state.tick),
      scores: snakesOf(state).map((snake, i) => extended(scores[i], snake.score)),
      lengths: snakesOf(state).map((snake, i) => extended(lengths[i], snake.length)),
    };
  }
}

const feeds = new Map<string, Feed>();

export function useLiveMatch(
  match: string,
  plans = false,
): [MatchState | "gone" | undefined, History] {
  const feed = useMemo(() => feeds.get(match) ?? new Feed(match), [match]);
  feeds.set(match, feed);
  useEffect(() => feed.hold(plans), [feed, plans]);
  return [useShared(feed.state), feed.history];
}

const lobby = new Shared<Lobby | undefined>(undefined);

export function useLobby(): Lobby | undefined {
  useEffect(
    () =>
      socket.subscribe({
        open: () => socket.send({ type: "browse" }),
        message(message) {
          if (message.type === "lobby") lobby.set(message);
        },
      }),
    [],
  );
  return useShared(lobby);
}
