import { useEffect, useState } from "preact/hooks";

import { messageOf } from "../base/text";
import { api, apiText } from "../net/api";
import { Film, type Reel } from "./film";

/** A stored match's id, or a replay file. */
export type Source = string | Blob;

// The server reads only a few replays at once, and a show wants many.
const lanes = [0, 1, 2].map(() => ({ last: Promise.resolve() as Promise<unknown>, waiting: 0 }));

function inTurn<Reply>(request: () => Promise<Reply>): Promise<Reply> {
  const lane = lanes.reduce((best, other) => (other.waiting < best.waiting ? other : best));
  lane.waiting++;
  return (lane.last = lane.last.then(request, request).finally(() => lane.waiting--));
}

/** The server plays the match to any tick, and sends the frames from there. */
export function servedReel(source: Source): Reel {
  const route = (what: string): Parameters<typeof api> =>
    typeof source === "string"
      ? [`matches/${encodeURIComponent(source)}/${what}`]
      : [`replays/${what}`, { method: "POST", body: source }];
  return {
    frames: (from, count, overview) =>
      inTurn(() =>
        api(...route(`frames?from=${from}&count=${count}&overview=${overview ? 1 : 0}`)),
      ),
    plans: (from, count) => api(...route(`plans?from=${from}&count=${count}`)),
    turn: (tick, player) => apiText(...route(`turn?tick=${tick}&player=${player}`)),
  };
}

export function useFilm(source: Source): { film?: Film; error?: string } {
  const [opened, setOpened] = useState<{ source?: Source; film?: Film; error?: string }>({});
  useEffect(() => {
    Film.open(servedReel(source)).then(
      (film) => setOpened({ source, film }),
      (error: unknown) => setOpened({ source, error: messageOf(error) }),
    );
  }, [source]);
  return opened.source === source ? opened : {};
}
