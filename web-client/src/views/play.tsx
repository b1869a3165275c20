import type { HTMLAttributes, JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";

import { useShared } from "../base/shared";
import { figure } from "../base/text";
import { Boards } from "../match/boards";
import { useLiveMatch } from "../match/feed";
import { Ranking } from "../match/ranking";
import { liveGlide } from "../match/screen";
import { snakesOf } from "../net/match_state";
import type { Direction } from "../net/messages";
import { Seat } from "../play/seat";
import { MatchFields, playOptions } from "../play/setup";
import { useKeys } from "../ui/hooks";
import { Card, CopyButton, Empty, Field, type Fields, Form, Heading, Problem } from "../ui/parts";
import { linkTo, reload } from "../ui/route";
import { RulesHelp } from "../ui/rules_help";
import { reasonText, rulesText } from "../ui/words";

const KEYS: Record<string, Direction | undefined> = {
  arrowup: "up",
  arrowdown: "down",
  arrowleft: "left",
  arrowright: "right",
  w: "up",
  s: "down",
  a: "left",
  d: "right",
};
const SWIPE_PIXELS = 22;

function NameField(): JSX.Element {
  return (
    <Field label="Your name">
      <input
        name="name"
        required
        maxLength={32}
        defaultValue={localStorage.getItem("name") ?? "Player"}
      />
    </Field>
  );
}

function remember(name = ""): void {
  localStorage.setItem("name", name);
  sessionStorage.setItem("named", "yes");
}

export function PlaySetupView(): JSX.Element {
  const last = JSON.parse(sessionStorage.getItem("game") ?? "{}") as Fields;
  const start = ({ name, friends, ...fields }: Record<string, string>) => {
    remember(name);
    sessionStorage.setItem("game", JSON.stringify(fields));
    const room = crypto.getRandomValues(new BigUint64Array(1)).join();
    const company = Number(friends) > 0 && { room, seats: String(Number(friends) + 1) };
    location.hash = linkTo("play/game", { ...fields, ...company });
  };
  return (
    <div class="narrow">
      <Heading title="Play" about="Steer with the arrow keys, WASD or a swipe." />
      <Card title="Your match">
        <Form submit={start}>
          <div class="fields">
            <NameField />
            <Field label="Friends to wait for">
              <input name="friends" type="number" min={0} max={255} defaultValue="0" />
            </Field>
          </div>
          <MatchFields
            speed={160}
            usual={{ snek: "bfs", classic: "bfs", battle: "cautious" }}
            last={last}
          />
          <button class="primary">Start</button>
        </Form>
      </Card>
    </div>
  );
}

function useSwipes(steer: (move: Direction) => void): HTMLAttributes<HTMLDivElement> {
  const from = useRef<PointerEvent>();
  return {
    onPointerDown: (event) => (from.current = event),
    onPointerUp: () => (from.current = undefined),
    onPointerMove(event) {
      if (!from.current || event.buttons === 0) return;
      const [dx, dy] = [event.clientX - from.current.clientX, event.clientY - from.current.clientY];
      if (Math.hypot(dx, dy) < SWIPE_PIXELS) return;
      from.current = event;
      if (Math.abs(dx) > Math.abs(dy)) steer(dx > 0 ? "right" : "left");
      else steer(dy > 0 ? "down" : "up");
    },
  };
}

function Game({ seat, match, you }: { seat: Seat; match: string; you: number }): JSX.Element {
  const { countdown } = useShared(seat.state);
  const [state] = useLiveMatch(match);
  const swipes = useSwipes((move) => seat.steer(move));
  const isOut = typeof state === "object" && snakesOf(state)[you]?.reason !== undefined;
  useKeys((key, { target }) => {
    const again =
      isOut &&
      (key === "enter" || key === " ") &&
      !(target as Element).closest("a, button, summary");
    if (again) reload();
    if (KEYS[key]) seat.steer(KEYS[key]);
    return again || KEYS[key] !== undefined;
  });
  const again = (
    <button class="primary" onClick={reload}>
      Play again
    </button>
  );
  if (state === "gone") return <Empty>The match was lost with the server. {again}</Empty>;
  if (!state) return <Empty>Starting…</Empty>;

  const own = snakesOf(state)[you];
  const about = `${rulesText(state.header.rules)} · ${state.boards.length > 1 ? "Your board has the bright frame" : `Your snake is marked ${own?.tag ?? ""}`}. Arrow keys, WASD or swipe.`;
  return (
    <>
      <Heading title="Play" about={about}>
        <a class="button" href="#/play">
          Change the game
        </a>
      </Heading>
      <div class="screen">
        <div class="stage steered" data-tick={state.tick} {...swipes}>
          <Boards state={state} glideMs={liveGlide(state)} you={you} most={4} />
          {Boolean(countdown) && (
            <div class="count" role="timer" aria-live="assertive">
              {countdown}
            </div>
          )}
          {own?.reason && (
            <div class="verdict card" role="status">
              <h2>
                {reasonText(own.reason)}, with a score of {figure(own.score)}
              </h2>
              <div class="row">
                {again}
                <a class="button" href={linkTo(`match/${match}`, state.results && { tick: "0" })}>
                  {state.results ? "Replay" : "Watch the rest"}
                </a>
              </div>
              <p class="keys quiet">Enter or Space plays again.</p>
            </div>
          )}
        </div>
        <aside class="card">
          <Ranking state={state} you={you} />
          <RulesHelp name={state.header.rules.name} />
        </aside>
      </div>
    </>
  );
}

function Seated({ query }: { query: URLSearchParams }): JSX.Element {
  const seat = useMemo(() => {
    const fields = Object.fromEntries(query);
    const room = fields.room && { room: fields.room, seats: Number(fields.seats ?? 2) };
    return new Seat(localStorage.getItem("name") ?? "Player", { ...playOptions(fields), ...room });
  }, [query]);
  useEffect(() => () => seat.leave(), [seat]);
  const { waiting, match, you, problem } = useShared(seat.state);
  if (match !== undefined && you !== undefined) return <Game {...{ seat, match, you }} />;
  return (
    <div class="narrow">
      <Heading title={waiting ? "Waiting for friends" : "Play"}>
        <a class="button" href="#/play">
          Change the game
        </a>
      </Heading>
      <Problem>{problem}</Problem>
      {waiting && (
        <Card title={`${waiting.players.length} of ${waiting.seats} are here`}>
          <ul>
            {waiting.players.map(({ name }, i) => (
              <li key={i}>
                <bdi>{name}</bdi>
              </li>
            ))}
          </ul>
          <p>
            Send them this page's link. The match starts when all have opened it. A bot can join
            too, by naming the room <code>{query.get("room")}</code>.
          </p>
          <CopyButton text={() => location.href}>Copy the link</CopyButton>
        </Card>
      )}
    </div>
  );
}

export function GameView({ query }: { query: URLSearchParams }): JSX.Element {
  if (sessionStorage.getItem("named")) return <Seated query={query} />;
  const join = ({ name }: Record<string, string>) => {
    remember(name);
    reload();
  };
  return (
    <div class="narrow">
      <Heading title="Join a match" />
      <Card title="Who is playing?">
        <Form submit={join}>
          <NameField />
          <button class="primary">Join</button>
        </Form>
      </Card>
    </div>
  );
}
