import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { counted, linesOf, messageOf } from "../base/text";
import { asOperator } from "../net/api";
import type { Bots, Tournament } from "../net/records";
import { GameFields, gameOptions } from "../play/game_fields";
import { Card, Field, type Fields, FileButton, Form, Problem } from "../ui/parts";

const FORMATS = ["round-robin", "series", "gauntlet", "swiss", "knockout"];
const ROSTER = "roster";
const SAMPLE_PLAYERS = "shortcut\npredictive\nbfs";
const USUAL = { name: "Class cup", format: "round-robin", games: "4", pace: "lockstep" };

async function start(body: BodyInit): Promise<void> {
  location.hash = `#/tournament/${(await asOperator<Tournament>("POST", "tournaments", body)).id}`;
}

async function sizeOf(body: BodyInit): Promise<string> {
  const size = await asOperator<Tournament>("POST", "tournaments?dry_run=true", body);
  return `${counted(size.entrants, "player")} will play ${counted(size.most_matches, "match", "matches")}`;
}

function requestOf(fields: Fields, players: string): string {
  const { name, format, pace } = fields;
  return JSON.stringify({
    name,
    format,
    pace,
    games: Number(fields.games),
    ...gameOptions(fields),
    players: linesOf(players),
  });
}

/** Asks the server how large the tournament would be, once the typing has paused. */
function Forecast({ request, atMost }: { request: string; atMost: boolean }): JSX.Element {
  const [forecast, setForecast] = useState({ request: "", text: "" });
  useEffect(() => {
    const timer = setTimeout(() => {
      void sizeOf(request)
        .then((size) => `${size}${atMost ? " at most" : ""}.`, messageOf)
        .then((text) => setForecast({ request, text }));
    }, 300);
    return () => clearTimeout(timer);
  }, [request]);
  return (
    <p role="status">{forecast.request === request ? forecast.text : "Counting the matches…"}</p>
  );
}

export function NewTournament({ entrants }: Pick<Bots, "entrants">): JSX.Element {
  const [fields, setFields] = useState<Fields>(USUAL);
  const [players, setPlayers] = useState(localStorage.getItem(ROSTER) ?? SAMPLE_PLAYERS);
  const [fileProblem, setFileProblem] = useState("");
  useEffect(() => localStorage.setItem(ROSTER, players), [players]);
  const connected = entrants.filter((one) => one.connected).map(({ name }) => `remote:${name}`);
  const handedIn = entrants.filter((one) => one.version).map(({ name }) => `entrant:${name}`);
  const add = (bots: string[]) => {
    const kept = players === SAMPLE_PLAYERS ? [] : linesOf(players);
    setPlayers([...kept, ...bots.filter((bot) => !kept.includes(bot))].join("\n"));
  };
  const upload = async (file: File) => {
    setFileProblem("");
    if (confirm(`${await sizeOf(file)}. Start?`)) await start(file);
  };
  return (
    <Card title="New tournament">
      <Form submit={(sent) => start(requestOf(sent, players))} onEdit={setFields}>
        <div class="fields">
          <Field label="Tournament name">
            <input name="name" required defaultValue={USUAL.name} />
          </Field>
          <Field label="Format">
            <select name="format">
              {FORMATS.map((format) => (
                <option key={format}>{format}</option>
              ))}
            </select>
          </Field>
          <Field
            label={
              { series: "Games", knockout: "Best of" }[fields.format ?? ""] ?? "Games for each pair"
            }
          >
            {fields.format === "knockout" ? (
              <input
                key="odd"
                name="games"
                type="number"
                min={1}
                step={2}
                required
                defaultValue="3"
              />
            ) : (
              <input
                key="any"
                name="games"
                type="number"
                min={1}
                required
                defaultValue={USUAL.games}
              />
            )}
          </Field>
          <Field label="Pace">
            <select name="pace">
              <option value="lockstep">As fast as they answer</option>
              <option value="fixed">Ten moves a second</option>
            </select>
          </Field>
        </div>
        <GameFields />
        <Field label="Players, one on a line: a planner, remote:NAME, entrant:NAME, or a Battlesnake bot's address">
          <textarea
            rows={6}
            required
            spellcheck={false}
            value={players}
            onInput={(event) => setPlayers(event.currentTarget.value)}
          />
        </Field>
        <div class="row small">
          {handedIn.length > 0 && (
            <button type="button" onClick={() => add(handedIn)}>
              Add everyone who has handed in
            </button>
          )}
          <button type="button" disabled={connected.length === 0} onClick={() => add(connected)}>
            Add connected entrants
          </button>
        </div>
        <Forecast request={requestOf(fields, players)} atMost={fields.format === "knockout"} />
        <div class="row">
          <button class="primary">Start the tournament</button>
          <FileButton
            accept=".toml"
            onFile={(file) =>
              void upload(file).catch((error: unknown) => setFileProblem(messageOf(error)))
            }
          >
            Start from a file
          </FileButton>
        </div>
      </Form>
      <Problem>{fileProblem}</Problem>
    </Card>
  );
}
