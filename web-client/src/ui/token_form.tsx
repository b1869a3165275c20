import type { ComponentChildren, JSX } from "preact";

import { api } from "../net/api";
import type { Me } from "../net/records";
import { Field, type Fields, Form } from "./parts";

interface Props {
  /** Throws if the role will not do. */
  signIn: (token: string, role: Me["role"]) => void;
  children?: ComponentChildren;
}

/** Takes a token, and asks the server whose it is. */
export function TokenForm({ signIn, children }: Props): JSX.Element {
  const submit = async ({ token: typed = "" }: Fields) => {
    const token = typed.trim();
    const fitsHeader = /^[ -~]+$/.test(token);
    signIn(token, fitsHeader ? (await api<Me>("me", { token })).role : "guest");
  };
  return (
    <Form submit={submit}>
      {children}
      <div class="row ends">
        <Field label="Your token">
          <input name="token" type="password" autocomplete="off" required />
        </Field>
        <button>Sign in</button>
      </div>
    </Form>
  );
}
