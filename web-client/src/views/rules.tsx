import type { JSX } from "preact";

import { Card, Heading } from "../ui/parts";
import { RULES_HELP, RulesList } from "../ui/rules_help";

export function RulesView(): JSX.Element {
  return (
    <div class="narrow stack">
      <Heading
        title="Rules"
        about="There are three games. In each, every snake moves one cell in each tick."
      />
      {Object.keys(RULES_HELP).map((name) => (
        <Card key={name} title={name}>
          <RulesList name={name} />
        </Card>
      ))}
      <Card title="Reading the results">
        <ul class="rules">
          <li>
            A move is late if the bot did not answer in time. Its snake then goes straight on.
          </li>
          <li>
            A win gives 1 point and a draw ½. In a larger game, the points are the share of the
            rivals that were beaten.
          </li>
          <li>W–D–L counts wins, draws and losses.</li>
          <li>
            A rating starts at 1,500. A bot that is 200 higher than another should take about three
            points in four from it.
          </li>
          <li>
            The number after ± says how sure a figure is: the true value is that close 95 times in
            100.
          </li>
        </ul>
      </Card>
    </div>
  );
}
