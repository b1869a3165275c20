import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import { figure } from "../base/text";
import { Boards } from "../match/boards";
import type { Trial } from "../net/records";
import type { Film } from "../replay/film";
import { type Playhead, useFilm, usePlayhead } from "../replay/playhead";
import { Controls } from "../replay/replay";
import { Empty, Problem } from "../ui/parts";
import { reasonText, rulesText } from "../ui/words";
import { FindingsNote } from "./findings";

const YOU = 0;
const TICKS_SHOWN = 50;

/** The server gives a line at a time. */
function joinedByTick(output: Trial["output"]): Trial["output"] {
  const lines = new Map<number, string[]>();
  for (const { tick, text } of output) {
    if (!lines.has(tick)) lines.set(tick, []);
    lines.get(tick)?.push(text);
  }
  return Array.from(lines, ([tick, texts]) => ({ tick, text: texts.join("\n") }));
}

/** What the bot had printed by the tick on the board. */
function Output({ output, head }: { output: Trial["output"]; head: Playhead }): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  const now = head.state.tick;
  const ticks = useMemo(() => joinedByTick(output), [output]);
  const shown = ticks.filter(({ tick }) => tick <= now).slice(-TICKS_SHOWN);
  useLayoutEffect(() => list.current?.scrollTo(0, list.current.scrollHeight), [shown.at(-1)]);
  return (
    <ol class="output" ref={list} tabIndex={0} aria-label="What your bot printed">
      {shown.map(({ tick, text }) => (
        <li key={tick} aria-current={tick === now}>
          <span class="quiet">{figure(tick)}</span>
          <samp>{text}</samp>
        </li>
      ))}
      {shown.length === 0 && (
        <li class="quiet">What your bot prints appears here, tick by tick.</li>
      )}
    </ol>
  );
}

function TrialReplay({ film, trial }: { film: Film; trial: Trial }): JSX.Element {
  const [speed, setSpeed] = useState(1);
  const lastMove = (film.overview.ended_at[YOU] ?? 0) - 1;
  const head = usePlayhead(film, speed, trial.ok ? undefined : lastMove);
  const { results, seed } = film.end;
  const own = results.find(({ player }) => player === YOU);
  return (
    <>
      <div class="row small">
        <p class="outcome" role="status">
          {own && (
            <b>
              {reasonText(own.reason)}, with a score of {figure(own.score)}.{" "}
            </b>
          )}
          <span class="quiet">
            {rulesText(head.state.header.rules)} · seed {seed}
          </span>
        </p>
        <button onClick={() => head.seek(lastMove)}>Last move</button>
      </div>
      <div class="trial">
        <Boards state={head.state} glideMs={head.glideMs} you={YOU} />
        <Output output={trial.output} head={head} />
      </div>
      <Controls {...{ film, head, speed, setSpeed }} />
    </>
  );
}

function LoadingReplay({ trial }: { trial: Trial }): JSX.Element {
  const { film, error } = useFilm(useMemo(() => new Blob([JSON.stringify(trial.replay)]), [trial]));
  if (film) return <TrialReplay film={film} trial={trial} />;
  return error ? <Problem>{error}</Problem> : <Empty>Loading the replay…</Empty>;
}

export function TrialResult({ trial }: { trial: Trial }): JSX.Element {
  return (
    <>
      {!trial.ok && <FindingsNote {...trial} />}
      {trial.replay && <LoadingReplay trial={trial} />}
      {trial.ok && <FindingsNote {...trial} />}
    </>
  );
}
