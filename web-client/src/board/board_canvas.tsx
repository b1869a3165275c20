import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import type { Board } from "../match/state";
import type { Rules } from "../net/messages";
import { drawBoard } from "./draw_board";
import { DARK, LIGHT } from "./palette";

interface Props {
  rules: Rules;
  board: Board;
  /** How long a move takes on screen. */
  glideMs: number;
  label: string;
}

export function BoardCanvas({ rules, board, glideMs, label }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const element = canvas.current;
    const pen = element?.getContext("2d");
    if (!element || !pen) return;
    const began = performance.now();
    let request = 0;
    const draw = () => {
      const width = Math.round(element.clientWidth * devicePixelRatio);
      if (element.width !== width) {
        element.width = width;
        element.height = Math.round((width * rules.height) / rules.width);
      }
      const progress = Math.min(1, (performance.now() - began) / glideMs);
      const palette = matchMedia("(prefers-color-scheme: light)").matches ? LIGHT : DARK;
      drawBoard(pen, { rules, board, palette }, progress);
      if (progress < 1) request = requestAnimationFrame(draw);
    };
    request = requestAnimationFrame(draw);
    return () => cancelAnimationFrame(request);
  }, [rules, board, glideMs]);
  const style = { aspectRatio: `${rules.width} / ${rules.height}` };
  return <canvas ref={canvas} role="img" aria-label={label} style={style} />;
}
