import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { figure } from "../base/text";
import { Boards } from "../match/boards";
import { Output } from "../match/bot_output";
import type { Trial } from "../net/records";
import type { Film } from "../replay/film";
import { Controls } from "../replay/controls";
import { usePlayhead } from "../replay/playhead";
import { useFilm } from "../replay/served_film";
import { Empty, Problem } from "../ui/parts";
import { reasonText, rulesText } from "../ui/words";
import { FindingsNote } from "./findings";

const YOU = 0;

function TrialReplay({ film, trial }: { film: Film; trial: Trial }): JSX.Element {
  const [speed, setSpeed] = useState(1);
  const lastMove = film.lastTurnOf(YOU);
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
        <Output log={trial} tick={head.state.tick} label="What your bot printed" />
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
