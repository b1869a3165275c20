import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { timeText } from "../base/text";
import { asOperator, operatorToken, refresh, useApi } from "../net/api";
import type { Invite } from "../net/records";
import { Card, CopyButton, Empty, Field, Form, Problem } from "../ui/parts";
import { fullLink } from "../ui/route";
import { QrCode } from "./qr_code";

const HOUR = 3600;
const LIFETIMES = [
  ["", "Never"],
  [HOUR, "In an hour"],
  [24 * HOUR, "In a day"],
  [7 * 24 * HOUR, "In a week"],
] as const;

const THIS_COMPUTER = /^(127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|(.+\.)?localhost)$/;

async function make({ uses, lifetime }: Record<string, string>): Promise<void> {
  const invite = {
    uses: uses ? Number(uses) : undefined,
    expires_in_seconds: lifetime ? Number(lifetime) : undefined,
  };
  await asOperator("POST", "invites", JSON.stringify(invite));
  refresh();
}

async function revoke(code: string): Promise<void> {
  if (!confirm("Revoke this invitation? Those who have joined stay.")) return;
  await asOperator("DELETE", `invites/${encodeURIComponent(code)}`);
  refresh();
}

function Invitation({ code, used, uses, expires }: Invite): JSX.Element {
  const projector = useRef<HTMLDialogElement>(null);
  const link = fullLink(`#/join/${code}`);
  const expired = expires !== null && new Date(expires) <= new Date();
  const usedUp = uses !== null && used >= uses;
  const works = !expired && !usedUp;
  return (
    <li class="invitation">
      {works && <QrCode text={link} />}
      <div class="stack">
        <code>{link}</code>
        <p class="quiet">
          {!works && <span class="badge failed">{usedUp ? "Used up" : "Expired"}</span>}
          {used}
          {uses !== null && ` of ${uses}`} joined{expires && ` · until ${timeText(expires)}`}
        </p>
        <div class="row small">
          {works && <CopyButton text={() => link}>Copy link</CopyButton>}
          {works && <button onClick={() => projector.current?.showModal()}>Show large</button>}
          <Form submit={() => revoke(code)}>
            <button aria-label={`Revoke the invitation ${code}`}>Revoke</button>
          </Form>
        </div>
      </div>
      <dialog ref={projector} aria-label="The invitation, for a projector">
        <QrCode text={link} />
        <code>{link}</code>
        <button onClick={() => projector.current?.close()}>Close</button>
      </dialog>
    </li>
  );
}

export function Invitations(): JSX.Element {
  const { data, error } = useApi<{ invites: Invite[] }>(
    "invites?limit=1000",
    2000,
    operatorToken.value,
  );
  return (
    <Card title="Invitations">
      <Form submit={make}>
        <div class="fields ends">
          <Field label="How many may join">
            <input name="uses" type="number" min={1} placeholder="Any number" />
          </Field>
          <Field label="Expires">
            <select name="lifetime">
              {LIFETIMES.map(([seconds, label]) => (
                <option key={label} value={seconds}>
                  {label}
                </option>
              ))}
            </select>
          </Field>
          <button class="primary">Make a link</button>
        </div>
      </Form>
      <Problem>{error}</Problem>
      {data?.invites.length === 0 && (
        <Empty>Anyone with an invitation's link can join and hand in a bot.</Empty>
      )}
      {Boolean(data?.invites.length) && THIS_COMPUTER.test(location.hostname) && (
        <p class="problem">
          Links to {location.hostname} work only on this computer. To invite others, start the
          server with <code>--host 0.0.0.0</code>, and open this page at an address that they can
          reach.
        </p>
      )}
      <ul class="list">
        {data?.invites.map((invite) => <Invitation key={invite.code} {...invite} />)}
      </ul>
    </Card>
  );
}
