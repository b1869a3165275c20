import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { entrantToken, keepToken } from "../net/entrant";
import type { Me } from "../net/records";
import { Card, CopyButton } from "../ui/parts";
import { TokenForm } from "../ui/token_form";
import { forgetDrafts } from "./drafts";

function signIn(token: string, role: Me["role"]): void {
  if (role !== "entrant") throw new Error("that is not the token of an entrant here");
  keepToken(token);
  location.replace("#/editor");
}

export function SignIn(): JSX.Element {
  return (
    <Card title="Joined before?">
      <TokenForm signIn={signIn} />
    </Card>
  );
}

/** Shows the token, and signs out. */
export function Account({ name }: { name: string }): JSX.Element {
  const [shown, show] = useState(false);
  const signOut = () => {
    const warning =
      "Signing out deletes your drafts from this browser, and you will need your token to sign in again. What you handed in is kept. Sign out?";
    if (!confirm(warning)) return;
    forgetDrafts(name);
    keepToken("");
  };
  return (
    <Card title="Your token">
      <p class="quiet">
        Keep a copy, and keep it secret. It signs you in on another computer, and{" "}
        <code>snakepit submit</code> reads it from <code>SNAKEPIT_TOKEN</code>. On a shared
        computer, sign out when you leave.
      </p>
      {shown && <code>{entrantToken.value}</code>}
      <div class="row">
        <button onClick={() => show(!shown)}>{shown ? "Hide token" : "Show token"}</button>
        <CopyButton text={() => entrantToken.value}>Copy token</CopyButton>
        <button onClick={signOut}>Sign out</button>
      </div>
    </Card>
  );
}
