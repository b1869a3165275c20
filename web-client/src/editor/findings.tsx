import type { JSX } from "preact";

import type { Findings } from "../net/records";
import { Problem } from "../ui/parts";

/** A bot's problem, if it has one, and its log. */
export function FindingsNote({ problem, log }: Findings): JSX.Element {
  return (
    <>
      <Problem>{problem}</Problem>
      {log && (
        <details open={Boolean(problem)}>
          <summary>The whole log</summary>
          <pre class="log" tabIndex={0} aria-label="The whole log">
            {log}
          </pre>
        </details>
      )}
    </>
  );
}
