import type { JSX } from "preact";

import type { Rules } from "../net/messages";

export const AXIS_SIZE = 22;

/** Puts x above a board that is `width` pixels wide, and y beside it. */
export function Axes({
  rules,
  width,
  children,
}: {
  rules: Rules;
  width: number;
  children: JSX.Element;
}): JSX.Element {
  const every = [1, 2, 5, 10].find((step) => (step * width) / rules.width >= AXIS_SIZE) ?? 20;
  const labels = (count: number) =>
    Array.from({ length: count }, (_, at) => <span key={at}>{at % every === 0 && at}</span>);
  return (
    <div class="axes" style={{ gridTemplate: `${AXIS_SIZE}px auto / ${AXIS_SIZE}px ${width}px` }}>
      <span aria-hidden="true" />
      <div class="across" aria-hidden="true">
        {labels(rules.width)}
      </div>
      <div class="down" aria-hidden="true">
        {labels(rules.height)}
      </div>
      {children}
    </div>
  );
}
