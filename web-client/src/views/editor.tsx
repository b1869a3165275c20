import type { JSX } from "preact";

import { SignIn } from "../editor/account";
import { Workbench } from "../editor/workbench";
import { entrantToken, useMe } from "../net/entrant";
import { Empty, Heading, Problem } from "../ui/parts";

export function EditorView(): JSX.Element {
  const { data: me, error } = useMe();
  if (!me) return error ? <Problem>{error}</Problem> : <Empty>Connecting…</Empty>;
  if (!me.submissions)
    return (
      <>
        <Heading title="Editor" />
        <Empty>
          This server does not take code. Its host can start it with <code>--submissions</code>, or
          you can <a href="#/connect">connect a bot</a> that runs on your own computer.
        </Empty>
      </>
    );
  if (me.role === "entrant") return <Workbench key={me.name} me={me} />;
  return (
    <div class="narrow stack">
      <Heading title="Editor" about="To write a bot here, ask the host for an invitation link." />
      <Problem>
        {entrantToken.value && "Your token no longer works. Ask the host for a new one."}
      </Problem>
      <SignIn />
    </div>
  );
}
