import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

import { useShared } from "../base/shared";
import { figure } from "../base/text";
import { operatorToken, useApi } from "../net/api";
import { entrantToken, keepToken } from "../net/entrant";
import type { Me, SeatLog } from "../net/records";
import { TokenForm } from "../ui/token_form";

const TICKS_SHOWN = 50;

function linesByTick(output: SeatLog["output"]): Map<number, string> {
  const lines = new Map<number, string>();
  for (const { tick, text } of output)
    lines.set(tick, lines.has(tick) ? `${lines.get(tick)}\n${text}` : text);
  return lines;
}

interface OutputProps {
  log: Pick<SeatLog, "output"> & Partial<SeatLog>;
  tick: number;
  label: string;
}

/** What a bot printed up to the tick on the board, and how long it took over each move. */
export function Output({ log, tick: now, label }: OutputProps): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  const lines = useMemo(() => linesByTick(log.output), [log.output]);
  const { times_from: from = 0, times_us: times = [] } = log;
  const lastTimed = Math.min(now, from + times.length - 1);
  const timed = Array.from({ length: TICKS_SHOWN }, (_, back) => lastTimed - back).filter(
    (tick) => tick >= from,
  );
  const printed = [...lines.keys()].filter((tick) => tick <= now).slice(-TICKS_SHOWN);
  const ticks = [...new Set([...printed, ...timed])].sort((a, b) => a - b);
  useLayoutEffect(
    () => list.current?.scrollTo(0, list.current.scrollHeight),
    [ticks.at(-1), lines],
  );
  return (
    <ol class="output" ref={list} tabIndex={0} aria-label={label}>
      {ticks.map((tick) => {
        const time = times[tick - from];
        return (
          <li key={tick} aria-current={tick === now}>
            <span class="quiet">{figure(tick)}</span>
            {time !== undefined && <span class="quiet time">{figure(time / 1000, 1)} ms</span>}
            <samp>{lines.get(tick)}</samp>
          </li>
        );
      })}
      {ticks.length === 0 && <li class="quiet">What the bot prints appears here, tick by tick.</li>}
    </ol>
  );
}

function signIn(token: string, role: Me["role"]): void {
  if (role === "guest") throw new Error("the server does not know that token");
  if (role === "operator") operatorToken.set(token);
  else keepToken(token);
}

function SignIn(): JSX.Element {
  return (
    <TokenForm signIn={signIn}>
      <p class="quiet">Only the bot's author and the host can see its output and its times.</p>
    </TokenForm>
  );
}

interface Props {
  match: string;
  player: number;
  tick: number;
  live: boolean;
}

function SignedInOutput({
  match,
  player,
  tick,
  live,
  token,
}: Props & { token: string }): JSX.Element | null {
  const { data, error } = useApi<SeatLog>(
    `matches/${match}/output?player=${player}`,
    live ? 1000 : 0,
    token,
  );
  if (!data) return error ? <SignIn /> : null;
  return (
    <>
      <h3>Tick, time and output</h3>
      <Output log={data} tick={tick} label="The bot's output" />
    </>
  );
}

export function BotOutput(props: Props): JSX.Element {
  const [operator, entrant] = [useShared(operatorToken), useShared(entrantToken)];
  const token = operator || entrant;
  return token ? <SignedInOutput {...props} token={token} /> : <SignIn />;
}
