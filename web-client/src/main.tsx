import "./style.css";

import { type JSX, render } from "preact";

import { useLobby, useOffline } from "./match/live";
import { MatchView } from "./views/match";

const MATCHES_SHOWN = 6;

function LiveMatches(): JSX.Element {
  const matches = useLobby()?.matches.slice(0, MATCHES_SHOWN) ?? [];
  if (matches.length === 0) return <p>The next race starts in a moment.</p>;
  return (
    <>
      {matches.map(({ match }) => (
        <MatchView key={match} id={match} />
      ))}
    </>
  );
}

function App(): JSX.Element {
  const id = /^#\/match\/(\w+)/.exec(location.hash)?.[1];
  return (
    <main>
      <h1>Snakepit</h1>
      {useOffline() && <p role="status">Offline. Reconnecting…</p>}
      {id ? <MatchView id={id} /> : <LiveMatches />}
    </main>
  );
}

render(<App />, document.getElementById("app") ?? document.body);
