import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { apiUrl } from "../net/api";
import { socketUrl } from "../net/socket";
import { Card, CopyButton, Heading, Problem } from "../ui/parts";

const STARTERS = [
  { language: "Python", file: "bot.py", run: "pip install websockets\npython3 bot.py" },
  { language: "JavaScript", file: "bot.js", run: "npm install ws\nnode bot.js" },
  {
    language: "C++",
    file: "bot.cpp",
    run: "# With Snakepit installed, and CMakeLists.txt from its starters:\ncmake -B build && cmake --build build\nbuild/bot",
  },
] as const;

const USUAL_ADDRESS = "ws://127.0.0.1:8080/ws";

export function ConnectView(): JSX.Element {
  const [starter, choose] = useState<(typeof STARTERS)[number]>(STARTERS[0]);
  const [code, setCode] = useState<string | null>("");
  useEffect(() => {
    fetch(starter.file)
      .then((response) => response.text())
      .then(
        (text) => setCode(text.replaceAll(USUAL_ADDRESS, socketUrl())),
        () => setCode(null),
      );
  }, [starter]);
  return (
    <div class="narrow stack">
      <Heading
        title="Connect a bot"
        about={
          <>
            Any language will do: it is JSON over a WebSocket at <code>{socketUrl()}</code>.
          </>
        }
      />
      <Card title="1. Save this">
        <div class="row">
          {STARTERS.map((other) => (
            <button key={other.file} aria-pressed={other === starter} onClick={() => choose(other)}>
              {other.language}
            </button>
          ))}
          <span class="name" />
          <CopyButton text={() => code ?? ""}>Copy</CopyButton>
          <a
            class="button"
            download={starter.file}
            href={`data:text/plain;charset=utf-8,${encodeURIComponent(code ?? "")}`}
          >
            Download {starter.file}
          </a>
        </div>
        <Problem>
          {code === null &&
            "The starter could not be loaded. Reload the page when the server is back."}
        </Problem>
        <pre tabIndex={0} aria-label="The starter's code">
          {code}
        </pre>
      </Card>
      <Card title="2. Run it">
        <pre>{`${starter.run} ${socketUrl()}`}</pre>
        <p>
          It plays a built-in planner, and shows up in the <a href="#/">lobby</a>.
        </p>
      </Card>
      <Card title="3. Make it better">
        <p>
          Edit the one function that chooses a move. When it loses, open the replay, jump to its
          last move and press “Copy this turn” to get what it saw.
        </p>
        <p>
          For tournaments and the ladder, ask the host for a token. Every message is in the{" "}
          <a href={apiUrl("protocol.schema.json")}>schema</a>, and every route in the{" "}
          <a href={apiUrl("openapi.json")}>OpenAPI file</a>.
        </p>
      </Card>
    </div>
  );
}
