import "@fontsource-variable/outfit";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/controls.css";
import "./styles/match.css";
import "./styles/tournament.css";
import "./styles/bracket.css";
import "./styles/show.css";
import "./styles/entrant.css";
import "./styles/editor.css";
import "./styles/invitations.css";

import { type JSX, render } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { useShared } from "./base/shared";
import { connection } from "./net/api";
import { useTakesCode } from "./net/entrant";
import { Show } from "./show/show";
import { Missing } from "./ui/parts";
import { decoded, route, type Route } from "./ui/route";
import { switchTheme, useTheme } from "./ui/theme";
import { ConnectView } from "./views/connect";
import { EditorView } from "./views/editor";
import { EntrantView } from "./views/entrant";
import { HostView } from "./views/host";
import { JoinView } from "./views/join";
import { LobbyView } from "./views/lobby";
import { MatchView, ReplayFileView } from "./views/match";
import { GameView, PlaySetupView } from "./views/play";
import { RulesView } from "./views/rules";
import { TournamentsView, TournamentView } from "./views/tournament";

const SECTIONS = [
  ["", "Lobby"],
  ["play", "Play"],
  ["tournament", "Tournaments"],
  ["editor", "Editor"],
  ["connect", "Connect"],
  ["rules", "Rules"],
  ["host", "Host"],
] as const;

function View({ path: [section = "", id = "", part], query }: Route): JSX.Element {
  const hasId = /^\w+$/.test(id);
  if (section === "") return <LobbyView />;
  if (section === "match" && hasId) return <MatchView id={id} query={query} />;
  if (section === "entrant" && id)
    return <EntrantView name={decoded(id)} tournament={query.get("tournament") ?? ""} />;
  if (section === "replay") return <ReplayFileView />;
  if (section === "play") return id ? <GameView query={query} /> : <PlaySetupView />;
  if (section === "tournament" && hasId && part === "projector") return <Show id={id} />;
  if (section === "tournament" && hasId) return <TournamentView id={id} query={query} />;
  if (section === "rules") return <RulesView />;
  if (section === "tournament") return <TournamentsView />;
  if (section === "join" && id) return <JoinView invite={id} />;
  if (section === "editor") return <EditorView />;
  if (section === "connect") return <ConnectView />;
  if (section === "host") return <HostView />;
  return <Missing what="page" why="There is nothing at this address" />;
}

function App(): JSX.Element {
  const here = useShared(route);
  const main = useRef<HTMLElement>(null);
  const other = useTheme() === "dark" ? "Light" : "Dark";
  const offline = useShared(connection) === "offline";
  const takesCode = useTakesCode();
  const sections = SECTIONS.filter(([section]) => takesCode || section !== "editor");
  useEffect(() => {
    if (here.visit > 0) main.current?.focus({ preventScroll: true });
  }, [here]);
  return (
    <>
      <header>
        <a class="brand" href="#/">
          <img src="icon.svg" alt="" width={28} height={28} />
          Snakepit
        </a>
        <nav>
          {sections.map(([section, label]) => (
            <a
              key={section}
              href={`#/${section}`}
              aria-current={section === (here.path[0] ?? "") ? "page" : undefined}
            >
              {label}
            </a>
          ))}
        </nav>
        <button onClick={switchTheme} aria-label={`${other} theme`}>
          {other}
        </button>
      </header>
      <p class="offline" role="status">
        {offline &&
          "Offline. Reconnecting by itself; if this lasts, check that the server is running."}
      </p>
      <main ref={main} tabIndex={-1}>
        <View key={here.visit} {...here} />
      </main>
    </>
  );
}

render(<App />, document.getElementById("app") ?? document.body);
