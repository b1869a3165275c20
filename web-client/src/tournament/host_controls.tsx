import type { JSX } from "preact";

import { counted } from "../base/text";
import { asOperator, refresh } from "../net/api";
import type { Tournament } from "../net/records";
import { Form } from "../ui/parts";

function Action({
  label,
  act,
}: {
  label: string;
  act: () => Promise<unknown> | undefined;
}): JSX.Element {
  const submit = async () => {
    await act();
    refresh();
  };
  return (
    <Form submit={submit}>
      <button>{label}</button>
    </Form>
  );
}

/** What the operator can do to a tournament as a whole. */
export function HostControls({ tournament }: { tournament: Tournament }): JSX.Element {
  const { id, name, state, matches } = tournament;
  const path = `tournaments/${id}`;
  const stop = () =>
    confirm("Stop now? The games in play are dropped, and the results so far are kept.")
      ? asOperator("DELETE", path)
      : undefined;
  const rename = () => {
    const typed = prompt("The tournament's new name", name);
    return typed === null ? undefined : asOperator("PATCH", path, JSON.stringify({ name: typed }));
  };
  const repeat = async () => {
    const typed = prompt(
      "This starts a new tournament of the same players, with their newest versions. Its name",
      name,
    );
    if (typed === null) return;
    const made = await asOperator<Tournament>(
      "POST",
      `${path}/again`,
      JSON.stringify({ name: typed }),
    );
    location.hash = `#/tournament/${made.id}`;
  };
  const remove = async () => {
    if (!confirm(`Delete “${name}” and its ${counted(matches, "match", "matches")} for good?`))
      return;
    await asOperator("DELETE", `${path}?purge=true`);
    location.hash = "#/tournament";
  };
  return (
    <div class="row" role="group" aria-label="Host's controls">
      {state === "running" && (
        <Action label="Pause" act={() => asOperator("POST", `${path}/pause`)} />
      )}
      {state === "running" && <Action label="Stop" act={stop} />}
      {(state === "paused" || state === "stopped") && (
        <Action label="Resume" act={() => asOperator("POST", `${path}/resume`)} />
      )}
      <Action label="Rename" act={rename} />
      <Action label="Run again" act={repeat} />
      <Action label="Delete" act={remove} />
    </div>
  );
}
