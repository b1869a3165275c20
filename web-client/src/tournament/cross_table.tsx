import type { JSX } from "preact";

import type { Tournament } from "../net/records";
import { NameLink, Table } from "../ui/parts";
import { linkTo } from "../ui/route";
import { outcomesText } from "./standings";

const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
};

/** The table is one tab stop, and the arrow keys go from link to link within it. */
function moveFocus(event: KeyboardEvent): void {
  const [step, target] = [ARROWS[event.key], event.target as HTMLElement];
  if (!step) return;
  event.preventDefault();
  const cell = target.closest<HTMLTableCellElement>("td, th");
  const rows = target.closest("table")?.rows;
  if (!cell || !rows) return target.querySelector("a")?.focus();
  const linkAt = (far: number) =>
    rows[(cell.closest("tr")?.rowIndex ?? 0) + far * step[1]]?.cells[
      cell.cellIndex + far * step[0]
    ]?.querySelector("a");
  for (let far = 1; far < rows.length; far++) if (linkAt(far)) return linkAt(far)?.focus();
}

export function CrossTable({ tournament }: { tournament: Tournament }): JSX.Element {
  const names = tournament.standings.map(({ name }) => name);
  const meetings = new Map(
    tournament.meetings.map((games) => [`${games.name}\n${games.rival}`, games]),
  );
  const cell = (player: string, rival: string) => {
    const games = meetings.get(`${player}\n${rival}`);
    if (!games) return <td key={rival} class={player === rival ? "self" : undefined} />;
    const lead = ["behind", "level", "ahead"][Math.sign(games.wins - games.losses) + 1];
    return (
      <td key={rival} class={lead}>
        <a
          tabIndex={-1}
          href={linkTo(`tournament/${tournament.id}`, { player, rival })}
          title={`${player} against ${rival}`}
        >
          {outcomesText(games)}
        </a>
      </td>
    );
  };
  return (
    <div class="cross" onKeyDown={moveFocus}>
      <Table
        label="Wins, draws and losses"
        columns={["#", "Player", ...names.map((_, i) => i + 1)]}
      >
        {names.map((name, i) => (
          <tr key={name}>
            <td>{i + 1}</td>
            <th scope="row">
              <NameLink name={name} tournament={tournament.id} tabIndex={-1} />
            </th>
            {names.map((rival) => cell(name, rival))}
          </tr>
        ))}
      </Table>
    </div>
  );
}
