import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { saveFile } from "../base/save_file";
import { Shared, useShared } from "../base/shared";
import { linesOf } from "../base/text";
import { asOperator, operatorToken, refresh } from "../net/api";
import type { Bots } from "../net/records";
import { Card, CopyButton, Empty, Field, type Fields, Form, NameLink } from "../ui/parts";

interface Token {
  name: string;
  token: string;
}

/** The server keeps only their hashes, so they stay here until the page is closed. */
const issued = new Shared<Token[]>([]);
operatorToken.listen(() => issued.set([]));

function csvCell(text: string): string {
  // A spreadsheet would take these for the start of a formula.
  return `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
}

function download(tokens: Token[]): void {
  const lines = tokens.map(({ name, token }) => `${csvCell(name)},${token}\r\n`);
  saveFile("tokens.csv", new Blob(["\uFEFFName,Token\r\n", ...lines], { type: "text/csv" }));
}

function IssuedTokens({ tokens }: { tokens: Token[] }): JSX.Element {
  return (
    <div class="notice stack" role="status">
      <div class="row small">
        <span class="name">Each token is shown only now.</span>
        <button onClick={() => download(tokens)}>Download the tokens</button>
      </div>
      <ul class="list entrants">
        {tokens.map(({ name, token }) => (
          <li key={token} class="row small">
            <bdi class="name">{name}</bdi>
            <code>{token}</code>
            <CopyButton text={() => token}>Copy</CopyButton>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function EntrantList({ entrants }: Pick<Bots, "entrants">): JSX.Element {
  const tokens = useShared(issued);
  const [taken, setTaken] = useState<string[]>([]);
  const issue = async (fields: Fields) => {
    // Columns that are pasted from a spreadsheet come with tabs between them.
    const names = linesOf(fields.names).map((name) => name.replace(/\t+/g, " "));
    const made = await asOperator<{ tokens: Token[]; taken: string[] }>(
      "POST",
      "tokens",
      JSON.stringify({ names }),
    );
    issued.set([...issued.value, ...made.tokens]);
    setTaken(made.taken);
    refresh();
  };
  const revoke = async (name: string) => {
    if (!confirm(`Revoke the token of ${name}?`)) return;
    await asOperator("DELETE", `tokens/${encodeURIComponent(name)}`);
    issued.set(issued.value.filter((one) => one.name !== name));
    refresh();
  };
  return (
    <Card title="Entrants">
      <Form submit={issue}>
        <Field label="Entrant's name, or a list with one on each line">
          <textarea name="names" rows={2} required spellcheck={false} />
        </Field>
        <button>Issue a token to each</button>
      </Form>
      {taken.length > 0 && (
        <p class="notice">
          These have a token already, and keep it: <bdi>{taken.join(", ")}</bdi>
        </p>
      )}
      {tokens.length > 0 && <IssuedTokens tokens={tokens} />}
      {entrants.length === 0 && <Empty>Issue a token to each author whose bot will dial in.</Empty>}
      <ul class="list entrants">
        {entrants.map(({ name, connected, version }) => (
          <li key={name} class="row small">
            <span class="name">
              <NameLink name={name} />
            </span>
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
