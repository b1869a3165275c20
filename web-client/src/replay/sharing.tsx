import type { JSX } from "preact";

import { apiUrl } from "../net/api";
import type { Film } from "./film";
import { CopyButton } from "../ui/parts";
import { fullLink, linkTo, numberInAddress } from "../ui/route";

const CLIP_TICKS = 150;

/** The ways to pass on a stored match, as it is shown at `tick`. */
export function Sharing({ id, film, tick }: { id: string; film: Film; tick: number }): JSX.Element {
  const link = () => {
    const player = numberInAddress("player");
    const query = {
      ...(player === undefined ? {} : { player: String(player) }),
      tick: String(tick),
    };
    return fullLink(linkTo(`match/${id}`, query));
  };
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
  const from = Math.max(0, Math.min(tick, film.ticks - CLIP_TICKS));
  const files = [
    ["export?format=html", "Web page", "Plays in any browser, with no server"],
    [
      `export?format=gif&from=${from}`,
      "GIF from here",
      `${CLIP_TICKS} ticks, for a chat or a slide`,
    ],
    ["export?format=gif", "GIF of the finish", `The last ${CLIP_TICKS} ticks`],
    ["replay", "Replay file", "For snakepit verify and snakepit export"],
    ...(film.opening.boards.length === 1
      ? [["export?format=jsonl", "Battlesnake game file", "For that game's tools"]]
      : []),
  ];
  return (
    <>
      <CopyButton
        text={link}
        done={
          isLocal
            ? "Copied. It works only on this computer; to pass it on, use Download"
            : undefined
        }
      >
        Copy link to this tick
      </CopyButton>
      <details class="menu">
        <summary class="button">Download</summary>
        <div class="card">
          {files.map(([path, name, use]) => (
            <a key={name} href={apiUrl(`matches/${id}/${path ?? ""}`)} download>
              {name} <span class="quiet">{use}</span>
            </a>
          ))}
        </div>
      </details>
    </>
  );
}
