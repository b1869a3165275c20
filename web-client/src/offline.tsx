// The viewer of an exported match, whose frames are in the page itself.
import "@fontsource-variable/outfit";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/controls.css";
import "./styles/match.css";

import { render } from "preact";

import { Film, type Stretch } from "./replay/film";
import { Replay } from "./replay/replay";
import { HasServer } from "./ui/parts";
import { numberInAddress } from "./ui/route";

async function frames(from: number): Promise<Stretch> {
  const packed = [...document.querySelectorAll<HTMLElement>("[data-from]")]
    .filter(({ dataset }) => Number(dataset.from) <= from)
    .at(-1);
  const bytes = Uint8Array.from(atob(packed?.textContent ?? ""), (letter) => letter.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return (await new Response(text).json()) as Stretch;
}

void Film.open({ frames }).then((film) =>
  render(
    <HasServer.Provider value={false}>
      <Replay film={film} firstTick={numberInAddress("tick")} />
    </HasServer.Provider>,
    document.getElementById("app") ?? document.body,
  ),
);
