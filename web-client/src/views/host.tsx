import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { useShared } from "../base/shared";
import { messageOf } from "../base/text";
import { Invitations } from "../invitations/invitations";
import { api, asOperator, operatorToken, refresh, useApi } from "../net/api";
import { useTakesCode } from "../net/entrant";
import type { Bots, Tournament } from "../net/records";
import { GameFields, gameOptions } from "../play/setup";
import { TournamentList } from "../tournament/list";
import { Card, CopyButton, Empty, Field, FileButton, Form, Heading, Problem } from "../ui/parts";

type Entrants = Bots["entrants"];

function SignIn(): JSX.Element {
  const signIn = async ({ token = "" }: Record<string, string>) => {
    await api("tokens?limit=1", { token: token.trim() }).catch(() => {
      throw new Error("the server did not accept that as the operator token");
    });
    operatorToken.set(token.trim());
  };
  return (
    <div class="narrow">
      <Heading title="Host" />
      <Card title="Sign in">
        <p>
          The server printed the operator token on its first start. If it is lost,{" "}
          <code>snakepit token operator</code> makes a new one.
        </p>
        <Form submit={signIn}>
          <Field label="Operator token">
            <input name="token" type="password" autocomplete="off" required />
          </Field>
          <button class="primary">Sign in</button>
        </Form>
      </Card>
    </div>
  );
}

async function startTournament(body: BodyInit): Promise<void> {
  location.hash = `#/tournament/${(await asOperator<Tournament>("POST", "tournaments", body)).id}`;
}

function NewTournament({ entrants }: { entrants: Entrants }): JSX.Element {
  const players = useRef<HTMLTextAreaElement>(null);
  const [fileProblem, setFileProblem] = useState("");
  const linesOf = (text = "") =>
    text
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  const submit = (fields: Record<string, string>) => {
    const { name, format, pace } = fields;
    const games = Number(fields.games);
    return startTournament(
      JSON.stringify({
        name,
        format,
        pace,
        games,
        ...gameOptions(fields),
        players: linesOf(fields.players),
      }),
    );
  };
  const connected = entrants.filter((one) => one.connected).map(({ name }) => `remote:${name}`);
  const handedIn = entrants.filter((one) => one.version).map(({ name }) => `entrant:${name}`);
  const add = (bots: string[]) => {
    if (players.current)
      players.current.value = [...new Set([...linesOf(players.current.value), ...bots])].join("\n");
  };
  const upload = (file: File) =>
    void startTournament(file).catch((error: unknown) => setFileProblem(messageOf(error)));
  return (
    <Card title="New tournament">
      <Form submit={submit}>
        <div class="fields">
          <Field label="Tournament name">
            <input name="name" required defaultValue="Class cup" />
          </Field>
          <Field label="Format">
            <select name="format">
              {["round-robin", "series", "swiss", "knockout"].map((format) => (
                <option key={format}>{format}</option>
              ))}
            </select>
          </Field>
          <Field label="Games">
            <input name="games" type="number" min={1} required defaultValue="4" />
          </Field>
          <GameFields />
          <Field label="Pace">
            <select name="pace">
              <option value="lockstep">Lockstep</option>
              <option value="fixed">Fixed, 100 ms</option>
            </select>
          </Field>
        </div>
        <Field label="Players, one on a line: a planner, remote:NAME, entrant:NAME, or a Battlesnake bot's address">
          <textarea
            name="players"
            ref={players}
            rows={6}
            required
            spellcheck={false}
            defaultValue={"shortcut\npredictive\nbfs"}
          />
        </Field>
        <div class="row">
          <button class="primary">Start the tournament</button>
          <button type="button" onClick={() => add(connected)}>
            Add connected entrants
          </button>
          {handedIn.length > 0 && (
            <button type="button" onClick={() => add(handedIn)}>
              Add handed-in bots
            </button>
          )}
          <FileButton accept=".toml" onFile={upload}>
            Start from a file
          </FileButton>
        </div>
      </Form>
      <Problem>{fileProblem}</Problem>
    </Card>
  );
}

function EntrantList({ entrants }: { entrants: Entrants }): JSX.Element {
  const [issued, setIssued] = useState<{ name: string; token: string }>();
  const issue = async (fields: Record<string, string>) => {
    setIssued(await asOperator("POST", "tokens", JSON.stringify(fields)));
    refresh();
  };
  const revoke = async (name: string) => {
    if (confirm(`Revoke the token of ${name}?`))
      await asOperator("DELETE", `tokens/${encodeURIComponent(name)}`);
    refresh();
  };
  return (
    <Card title="Entrants">
      <Form submit={issue}>
        <div class="row ends">
          <Field label="Entrant's name">
            <input name="name" required />
          </Field>
          <button>Issue a token</button>
        </div>
      </Form>
      {issued && (
        <p class="notice" role="status">
          The token of <bdi>{issued.name}</bdi> is shown only now: <code>{issued.token}</code>{" "}
          <CopyButton text={() => issued.token}>Copy</CopyButton>
        </p>
      )}
      {entrants.length === 0 && <Empty>Issue a token to each author whose bot will dial in.</Empty>}
      <ul class="list">
        {entrants.map(({ name, connected, version }) => (
          <li key={name} class="row small">
            <bdi class="name">{name}</bdi>
            {version !== undefined && <span class="badge">Version {version}</span>}
            <span class={connected ? "badge running" : "badge"}>
              {connected ? "Connected" : "Away"}
            </span>
            <Form submit={() => revoke(name)}>
              <button aria-label={`Revoke ${name}`}>Revoke</button>
            </Form>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function Desk(): JSX.Element {
  const entrants = useApi<Bots>("bots?limit=1000", 2000).data?.entrants ?? [];
  const takesCode = useTakesCode();
  return (
    <>
      <Heading title="Host">
        <button onClick={() => operatorToken.set("")}>Sign out</button>
      </Heading>
      <div class="columns">
        <div class="stack">
          {takesCode && <Invitations />}
          <NewTournament entrants={entrants} />
        </div>
        <div class="stack">
          <EntrantList entrants={entrants} />
          <Card title="Tournaments">
            <TournamentList rows={6} />
          </Card>
        </div>
      </div>
    </>
  );
}

export function HostView(): JSX.Element {
  return useShared(operatorToken) ? <Desk /> : <SignIn />;
}
