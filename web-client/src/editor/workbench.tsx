import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { messageOf } from "../base/text";
import { api, refresh } from "../net/api";
import { entrantPath, entrantToken } from "../net/entrant";
import type { Findings, Me, Trial, Version } from "../net/records";
import { Card, Empty, Field, Heading, Problem } from "../ui/parts";
import { Account } from "./account";
import type { Draft } from "./drafts";
import { SourcePane } from "./source_pane";
import { TrialResult } from "./trial";
import { Versions } from "./versions";
import { useWork } from "./work";

type Bot = Draft | File;

interface Sending<Reply> {
  busy?: boolean;
  bot?: Bot;
  reply?: Reply;
  error?: string;
}

/** Posts a bot to a route, one at a time, and gives the reply if there is one. */
function useSending<Reply>(path: string) {
  const [state, setState] = useState<Sending<Reply>>({});
  const send = async (bot: Bot, options: Record<string, string> = {}) => {
    const [filename, body] = bot instanceof File ? [bot.name, bot] : [bot.filename, bot.text];
    // URLSearchParams would write a space as a plus.
    const query = Object.entries({ ...options, filename })
      .filter(([, value]) => value)
      .map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
    setState({ busy: true });
    try {
      const request = { method: "POST", body, token: entrantToken.value };
      const reply = await api<Reply>(`${path}?${query.join("&")}`, request);
      setState({ bot, reply });
      return reply;
    } catch (error) {
      setState({ error: messageOf(error) });
      return undefined;
    }
  };
  return { ...state, send };
}

/** The editor, with what became of trying the bot and of handing it in. */
export function Workbench({ me: { name, ladder_rules } }: { me: Me }): JSX.Element {
  const work = useWork(name);
  const trial = useSending<Trial>(entrantPath(name, "trials"));
  const handIn = useSending<Version>(entrantPath(name, "versions"));
  const [rules, setRules] = useState(ladder_rules[0] ?? "");
  const [seed, setSeed] = useState("");
  const [found, setFound] = useState<{ bot?: Bot; findings?: Findings }>({});
  const trialCard = useRef<HTMLDivElement>(null);
  const ladderCard = useRef<HTMLDivElement>(null);

  const bot = work.upload ?? work.draft;
  // An edit makes a new draft, so a late answer never marks a line that has moved.
  const fault = found.bot === bot && found.findings?.line ? found.findings : undefined;

  const tryIt = async () => {
    if (!bot || trial.busy) return;
    setFound({});
    const findings = await trial.send(bot, { rules, seed: seed.trim() });
    setFound({ bot, findings });
    if (!findings?.line || bot instanceof File) bringIntoView(trialCard.current);
  };
  const handItIn = async () => {
    if (!bot || handIn.busy) return;
    setFound({});
    await handIn.send(bot);
    refresh();
    bringIntoView(ladderCard.current);
  };
  const onChecked = (findings: Version) => {
    if (findings.version === handIn.reply?.version) setFound({ bot: handIn.bot, findings });
  };

  return (
    <>
      <Heading title={`${name}'s bot`}>
        <button aria-disabled={trial.busy} onClick={() => void tryIt()}>
          {trial.busy ? "Playing…" : "Try it"}
        </button>
        <button class="primary" aria-disabled={handIn.busy} onClick={() => void handItIn()}>
          Hand in
        </button>
      </Heading>
      <div class="workbench">
        <SourcePane work={work} fault={fault} />
        <div class="stack">
          <div ref={trialCard}>
            <Card title="Trial game">
              <Problem>{trial.error}</Problem>
              {trial.reply && <TrialResult trial={trial.reply} />}
              {trial.busy && <Empty>Your bot is playing…</Empty>}
              {!trial.reply && !trial.busy && (
                <Empty>Press “Try it” to watch your bot play. Only you see this game.</Empty>
              )}
              <div class="row ends">
                {ladder_rules.length > 1 && (
                  <Field label="Rules">
                    <select value={rules} onChange={(event) => setRules(event.currentTarget.value)}>
                      {ladder_rules.map((choice) => (
                        <option key={choice}>{choice}</option>
                      ))}
                    </select>
                  </Field>
                )}
                <Field label="Seed to play again">
                  <input
                    inputMode="numeric"
                    placeholder="Any"
                    value={seed}
                    onInput={(event) => setSeed(event.currentTarget.value)}
                  />
                </Field>
              </div>
            </Card>
          </div>
          <div ref={ladderCard}>
            <Card title="On the ladder">
              <Problem>{handIn.error}</Problem>
              <Versions name={name} onChecked={onChecked} open={work.open} />
            </Card>
          </div>
          <Account name={name} />
        </div>
      </div>
    </>
  );
}

/** Scrolls only if the top of the element is not already well in sight. */
function bringIntoView(element: Element | null): void {
  const top = element?.getBoundingClientRect().top ?? 0;
  if (top < 0 || top > innerHeight * 0.7) element?.scrollIntoView();
}
