import { Fragment, type JSX } from "preact";
import { useState } from "preact/hooks";

import { linesOf, timeText } from "../base/text";
import { asOperator, refresh, useApi } from "../net/api";
import type { Amendment, Bots, Standing, Tournament } from "../net/records";
import { Field, type Fields, Form, NameLink } from "../ui/parts";

export function Amendments({ amendments }: { amendments: Amendment[] }): JSX.Element {
  const part = (verb: string, names: string[]) =>
    names.length > 0 && (
      <>
        {" "}
        {verb}{" "}
        {names.map((name, i) => (
          <Fragment key={name}>
            {i > 0 && ", "}
            <NameLink name={name} />
          </Fragment>
        ))}
        .
      </>
    );
  return (
    <>
      {amendments.map(({ at, added, corrected, withdrawn }, i) => (
        <p key={i} class="notice">
          Amended on {timeText(at)}.{part("Added", added)}
          {part("Corrected", corrected)}
          {part("Withdrew", withdrawn)}
        </p>
      ))}
    </>
  );
}

function AmendForm({
  tournament,
  close,
}: {
  tournament: Tournament;
  close: () => void;
}): JSX.Element {
  const entrants = useApi<Bots>("bots?limit=1000").data?.entrants ?? [];
  const [late, setLate] = useState("");
  const [players] = useState(() =>
    [...tournament.standings].sort((a, b) =>
      a.name.localeCompare(b.name, undefined, { numeric: true }),
    ),
  );
  const newerVersion = ({ entrant = "", version = 0 }: Standing) =>
    entrants.find(
      (one) => one.name.toLowerCase() === entrant.toLowerCase() && (one.version ?? 0) > version,
    )?.version;
  const newcomers = entrants.filter(
    ({ name, version }) =>
      version && !players.some(({ entrant }) => entrant?.toLowerCase() === name.toLowerCase()),
  );
  const submit = async (fields: Fields) => {
    const chosen = (choice: string) => players.filter((_, i) => fields[i] === choice);
    const changes = {
      players: [
        ...linesOf(late),
        ...chosen("newest").map(({ name, entrant }) => ({ name, bot: `entrant:${entrant}` })),
      ],
      corrected: chosen("again").map(({ name }) => name),
      withdrawn: chosen("withdraw").map(({ name }) => name),
    };
    await asOperator("POST", `tournaments/${tournament.id}/amend`, JSON.stringify(changes));
    close();
    refresh();
  };
  return (
    <Form submit={submit}>
      <p>Only the games of the players whom you change are played. The other results stay.</p>
      <Field label="Late entrants, one on a line: entrant:NAME, remote:NAME or a planner">
        <textarea
          rows={2}
          spellcheck={false}
          value={late}
          onInput={(event) => setLate(event.currentTarget.value)}
        />
      </Field>
      <div class="row small">
        {newcomers.map(({ name }) => (
          <button
            key={name}
            type="button"
            onClick={() => setLate([...new Set([...linesOf(late), `entrant:${name}`])].join("\n"))}
          >
            Add&nbsp;<bdi>{name}</bdi>
          </button>
        ))}
      </div>
      <div class="fields">
        {players.map((player, i) => {
          const newer = newerVersion(player);
          return (
            <Field
              key={player.name}
              label={newer ? `${player.name} (has a newer version)` : player.name}
            >
              <select name={String(i)}>
                <option value="keep">Keep</option>
                {newer && <option value="newest">Play version {newer}</option>}
                {!newer && <option value="again">Play its games again</option>}
                <option value="withdraw">Withdraw</option>
              </select>
            </Field>
          );
        })}
      </div>
      <button class="primary">Amend the tournament</button>
    </Form>
  );
}

export function Amend({ tournament }: { tournament: Tournament }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <details class="card" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Amend: add, correct or withdraw a player</summary>
      {open && <AmendForm tournament={tournament} close={() => setOpen(false)} />}
    </details>
  );
}
