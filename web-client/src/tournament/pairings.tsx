import type { JSX } from "preact";

import type { Tie, Tournament } from "../net/records";
import { NameLink, Table } from "../ui/parts";
import { linkTo } from "../ui/route";
import { outcomesText } from "./standings";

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
          href={linkTo(`tournament/${tournament.id}`, { player, rival })}
          title={`${player} against ${rival}`}
        >
          {outcomesText(games)}
        </a>
      </td>
    );
  };
  return (
    <div class="cross">
      <Table label="Wins, draws and losses" columns={["", "Player", ...names.map((_, i) => i + 1)]}>
        {names.map((name, i) => (
          <tr key={name}>
            <td>{i + 1}</td>
            <th scope="row">
              <NameLink name={name} tournament={tournament.id} />
            </th>
            {names.map((rival) => cell(name, rival))}
          </tr>
        ))}
      </Table>
    </div>
  );
}

function roundName(ties: number): string {
  return { 1: "Final", 2: "Semi-finals", 4: "Quarter-finals" }[ties] ?? `Last ${2 * ties}`;
}

function TieBox({ id, tie }: { id: string; tie: Tie }): JSX.Element {
  const [player, rival] = tie.players;
  const href = player && rival ? linkTo(`tournament/${id}`, { player, rival }) : undefined;
  return (
    <div class="tie">
      {href && (
        <a class="whole" href={href} aria-label={`The games of ${player} against ${rival}`} />
      )}
      {tie.players.map((name, seat) => (
        <span key={seat} class={name && name === tie.winner ? "winner" : undefined}>
          <span class={name ? "name" : "name quiet"}>
            {name ? <NameLink name={name} tournament={id} /> : "bye"}
          </span>
          {href && tie.wins[seat]}
        </span>
      ))}
    </div>
  );
}

export function Bracket({ id, rounds }: { id: string; rounds: Tie[][] }): JSX.Element {
  return (
    <div class="bracket scroller" tabIndex={0}>
      {rounds.map((ties) => (
        <div key={ties.length}>
          <h3>{roundName(ties.length)}</h3>
          <div>
            {ties.map((tie, i) => (
              <TieBox key={i} id={id} tie={tie} />
            ))}
          </div>
        </div>
      ))}
    </div>
  );
}
