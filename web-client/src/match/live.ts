import { useEffect, useState } from "preact/hooks";

import type { Lobby } from "../net/messages";
import { spectatorSocket as socket } from "../net/socket";
import { applyEnd, applyFrame, fromSnapshot, type MatchState } from "./state";

/** "gone" when the match is not being played. */
export function useLiveMatch(match: string): MatchState | "gone" | undefined {
  const [shown, show] = useState<MatchState | "gone">();
  useEffect(() => {
    let state: MatchState | undefined;
    show(undefined);
    const unsubscribe = socket.subscribe({
      open() {
        if (!state?.results) socket.send({ type: "watch", match });
      },
      message(message) {
        if (message.type === "error" && message.message.includes(match)) show("gone");
        if (!("match" in message) || message.match !== match) return;
        if (message.type === "snapshot") state = fromSnapshot(message);
        if (message.type === "frame" && state) state = applyFrame(state, message);
        if (message.type === "end" && state) state = applyEnd(state, message);
        show(state ?? "gone");
      },
    });
    return () => {
      unsubscribe();
      socket.send({ type: "unwatch", match });
    };
  }, [match]);
  return shown;
}

export function useLobby(): Lobby | undefined {
  const [lobby, setLobby] = useState<Lobby>();
  useEffect(
    () =>
      socket.subscribe({
        open: () => socket.send({ type: "browse" }),
        message(message) {
          if (message.type === "lobby") setLobby(message);
        },
      }),
    [],
  );
  return lobby;
}

export function useOffline(): boolean {
  const [offline, setOffline] = useState(false);
  useEffect(
    () => socket.subscribe({ open: () => setOffline(false), close: () => setOffline(true) }),
    [],
  );
  return offline;
}
