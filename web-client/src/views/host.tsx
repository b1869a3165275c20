import type { JSX } from "preact";

import { useShared } from "../base/shared";
import { EntrantList } from "../invitations/entrants";
import { Invitations } from "../invitations/invitations";
import { api, operatorToken, useApi } from "../net/api";
import { useTakesCode } from "../net/entrant";
import type { Bots } from "../net/records";
import { TournamentList } from "../tournament/list";
import { NewTournament } from "../tournament/new_tournament";
import { WorkerList } from "../tournament/workers";
import { Card, Field, Form, Heading } from "../ui/parts";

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
          <WorkerList />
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
