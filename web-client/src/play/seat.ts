import { Shared } from "../base/shared";
import { capital } from "../base/text";
import type { Direction, ServerMessage, Waiting } from "../net/messages";
import { Socket } from "../net/socket";

const OPPOSITE: Record<Direction, Direction> = {
  up: "down",
  down: "up",
  left: "right",
  right: "left",
};
// The server holds tick 0 for five seconds.
const COUNTDOWN_SECONDS = 3;

export interface SeatState {
  waiting?: Waiting;
  match?: string;
  you?: number;
  countdown?: number;
  problem?: string;
}

/** A person's place in one match, on a connection of its own. */
export class Seat {
  readonly state = new Shared<SeatState>({});
  private readonly socket = new Socket();
  private resume: string | undefined;
  private timer = 0;
  private tick = 0;
  private length = 1;
  private heading: Direction = "down";
  /** Moves that have been sent and are yet to be played. */
  private pending: Direction[] = [];
  private first: Direction | undefined;
  private playing = false;

  constructor(
    name: string,
    private readonly play: Record<string, unknown>,
  ) {
    this.socket.subscribe({
      open: () => this.socket.send({ type: "hello", protocol: 1, name, resume: this.resume }),
      message: (message) => this.take(message),
    });
  }

  /** A key that would reverse the snake, or change nothing, is ignored. */
  steer(move: Direction): void {
    const last = this.pending.at(-1) ?? this.heading;
    if (!this.playing || (this.length > 1 && this.tick > 0 && move === OPPOSITE[last])) return;
    if (this.state.value.countdown) {
      this.first = move;
    } else if (move !== last && this.pending.length < 3) {
      this.send(move);
    }
  }

  leave(): void {
    clearInterval(this.timer);
    if (this.playing || this.state.value.waiting) this.socket.send({ type: "leave" });
    this.socket.stop();
  }

  private send(move: Direction): void {
    this.pending.push(move);
    this.socket.send({ type: "move", move });
  }

  private update(change: SeatState): void {
    this.state.set({ ...this.state.value, ...change });
  }

  private take(message: ServerMessage): void {
    if (message.type === "welcome") {
      this.resume = message.resume;
      if (!this.state.value.match) this.socket.send({ type: "play", ...this.play });
    } else if (message.type === "waiting") {
      this.update({ waiting: message });
    } else if (message.type === "start") {
      this.pending = [];
      if (!this.state.value.match) this.countDown();
      this.update({ match: message.match, you: message.you, waiting: undefined });
    } else if (message.type === "turn") {
      const own = message.snakes.find(({ player }) => player === message.you);
      this.heading = own?.heading ?? this.heading;
      this.length = own?.body.length ?? 1;
      this.tick = message.tick;
      this.playing = true;
      // A key pressed just as a tick ended is played in the next one.
      if (this.pending[0] === this.heading) this.pending.shift();
    } else if (message.type === "out" || message.type === "end") {
      this.playing = false;
    } else if (message.type === "error") {
      this.refused(message.code, message.message);
    }
  }

  private refused(code: string, text: string): void {
    if (code === "bad_resume") {
      this.resume = undefined;
    } else if (code !== "shutting_down" && !this.state.value.match) {
      this.update({ problem: capital(text) });
      this.socket.stop();
    }
  }

  private countDown(): void {
    this.update({ countdown: COUNTDOWN_SECONDS });
    this.timer = window.setInterval(() => {
      const countdown = (this.state.value.countdown ?? 1) - 1;
      this.update({ countdown });
      if (countdown > 0) return;
      clearInterval(this.timer);
      if (this.tick === 0) this.send(this.first ?? this.heading);
    }, 1000);
  }
}
