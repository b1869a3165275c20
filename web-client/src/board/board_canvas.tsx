import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";

import { useSize } from "../ui/hooks";
import { DARK, LIGHT } from "../ui/palette";
import { useTheme } from "../ui/theme";
import { type Burst, burstsBetween, drawBurst } from "./bursts";
import { drawBoard, type Scene } from "./draw_board";

interface Props extends Omit<Scene, "palette"> {
  /** How long a move takes on screen. 0 shows it at once. */
  glideMs: number;
  label: string;
}

const calm = matchMedia("(prefers-reduced-motion: reduce)");

export function BoardCanvas({ glideMs, label, ...scene }: Props): JSX.Element {
  const { rules, board, plans, overlays } = scene;
  const canvas = useRef<HTMLCanvasElement>(null);
  const width = Math.round(useSize(canvas).width * devicePixelRatio);
  const palette = useTheme() === "dark" ? DARK : LIGHT;
  const began = useMemo(() => performance.now(), [board]);
  const latest = useRef({ draw: (): boolean => false, request: 0, board, bursts: [] as Burst[] });

  // However many messages come, there is one redraw for each animation frame.
  useEffect(() => {
    const pen = canvas.current?.getContext("2d");
    if (!pen || width === 0) return;
    const own = latest.current;
    if (!calm.matches) own.bursts.push(...burstsBetween(own.board, board, began));
    own.board = board;
    own.draw = () => {
      const height = Math.round((width * rules.height) / rules.width);
      if (pen.canvas.width !== width || pen.canvas.height !== height) {
        Object.assign(pen.canvas, { width, height });
      }
      const glides = glideMs > 0 && !calm.matches;
      const progress = glides ? Math.min(1, (performance.now() - began) / glideMs) : 1;
      drawBoard(pen, { rules, board, plans, overlays, palette }, progress);
      const now = performance.now();
      own.bursts = own.bursts.filter((burst) => now < burst.began + burst.lasts);
      for (const burst of own.bursts) drawBurst(pen, burst, now);
      return progress < 1 || own.bursts.length > 0;
    };
    const frame = () => (own.request = own.draw() ? requestAnimationFrame(frame) : 0);
    own.request ||= requestAnimationFrame(frame);
  }, [rules, board, plans, overlays, palette, width, glideMs, began]);

  const style = {
    aspectRatio: `${rules.width} / ${rules.height}`,
    backgroundSize: `${200 / rules.width}% ${200 / rules.height}%`,
  };
  return <canvas class="board" ref={canvas} role="img" aria-label={label} style={style} />;
}
