import type { JSX } from "preact";

import { counted, figure } from "../base/text";
import { operatorToken, useApi } from "../net/api";
import type { Worker, Workers } from "../net/records";
import { Card, Empty } from "../ui/parts";

const MATCHES_SHOWN = 4;

export function WaitingFor({ what }: { what?: string }): JSX.Element | null {
  if (!what) return null;
  return (
    <p class="notice" role="status">
      Waiting for <bdi>{what}</bdi>.
    </p>
  );
}

function WorkerRow({ worker, usable }: { worker: Worker; usable: boolean }): JSX.Element {
  const { name, slots, languages, matches, release } = worker;
  return (
    <li>
      <div class="row small">
        <bdi class="name">{name}</bdi>
        <span class={matches.length > 0 ? "badge running" : "badge"}>
          {usable ? `${Math.min(slots, matches.length)} of ${slots} busy` : "Another release"}
        </span>
      </div>
      <div class="quiet small">
        {usable ? languages.join(", ") || "Planners only" : `It has ${release}, and gets no jobs.`}
      </div>
      {matches.slice(0, MATCHES_SHOWN).map(({ id, players, tick }) => (
        <div key={id} class="row small">
          <a class="name" href={`#/match/${id}`}>
            {players.map((player) => player.name).join(", ")}
          </a>
          <span class="quiet">tick {figure(tick)}</span>
        </div>
      ))}
    </li>
  );
}

/** Shows nothing on a server without --queue. */
export function WorkerList(): JSX.Element | null {
  const { data } = useApi<Workers>("workers", 1000, operatorToken.value);
  if (!data?.queue) return null;
  return (
    <Card title="Workers">
      <WaitingFor what={data.waiting_for} />
      <p>{counted(data.jobs_waiting, "job")} waiting</p>
      {data.workers.length === 0 && (
        <Empty>
          None is connected. Start one with <code>snakepit worker --queue URL</code>.
        </Empty>
      )}
      <ul class="list">
        {data.workers.map((worker) => (
          <WorkerRow key={worker.id} worker={worker} usable={worker.release === data.release} />
        ))}
      </ul>
    </Card>
  );
}
