import type { JSX } from "preact";

import { Account, SignIn } from "../editor/account";
import { api } from "../net/api";
import { keepToken, useMe } from "../net/entrant";
import { Card, Empty, Field, Form, Heading, Problem } from "../ui/parts";

export function JoinView({ invite }: { invite: string }): JSX.Element {
  const { data: me, error } = useMe();
  const join = async ({ name = "" }: Record<string, string>) => {
    const body = JSON.stringify({ invite, name: name.trim() });
    keepToken((await api<{ token: string }>("entrants", { method: "POST", body })).token);
    location.replace("#/editor");
  };
  if (!me) return error ? <Problem>{error}</Problem> : <Empty>Connecting…</Empty>;
  return (
    <div class="narrow stack">
      <Heading title="Join" about="Write a Snake bot in your browser, and see how it ranks." />
      {me.role === "entrant" ? (
        <>
          <p class="notice">
            You have already joined as <bdi>{me.name}</bdi>. <a href="#/editor">Go to the editor</a>
            , or sign out if that is someone else.
          </p>
          <Account name={me.name} />
        </>
      ) : (
        <>
          <Card title="Choose a name">
            <Form submit={join}>
              <Field label="Your name, which everyone will see on the ladder">
                <input name="name" required autocomplete="off" spellcheck={false} />
              </Field>
              <button class="primary">Join</button>
            </Form>
          </Card>
          <SignIn />
        </>
      )}
    </div>
  );
}
