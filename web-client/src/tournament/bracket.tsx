import type { JSX } from "preact";

import { colourOfName } from "../base/colours";
import type { Tie } from "../net/records";
import { NameLink } from "../ui/parts";
import { linkTo } from "../ui/route";

function roundName(ties: number): string {
  return { 1: "Final", 2: "Semi-finals", 4: "Quarter-finals" }[ties] ?? `Last ${2 * ties}`;
}

/** Adds the rounds that have not begun, with those who have gone through so far. */
function withLaterRounds(begun: Tie[][]): Tie[][] {
  const rounds = [...begun];
  for (let last = rounds.at(-1) ?? []; last.length > 1; rounds.push(last)) {
    const winners = last.map(({ winner }) => winner);
    last = winners
      .filter((_, i) => i % 2 === 0)
      .map((first, i) => ({
        players: [first, winners[2 * i + 1] ?? null],
        wins: [],
        winner: null,
      }));
  }
  return rounds;
}

function TieBox({ id, tie, first }: { id?: string; tie: Tie; first: boolean }): JSX.Element {
  const [player, rival] = tie.players;
  const isPlayed = player && rival;
  return (
    <div class="tie">
      {id && isPlayed && (
        <a
          class="whole"
          href={linkTo(`tournament/${id}`, { player, rival })}
          aria-label={`The games of ${player} against ${rival}`}
        />
      )}
      {tie.players.map((name, seat) => (
        <span
          key={name ?? seat}
          class={name && tie.winner ? (name === tie.winner ? "through" : "beaten") : undefined}
          style={{ borderColor: name ? colourOfName(name) : "transparent" }}
        >
          <span class={name ? "name" : "name quiet"}>
            {name && (id ? <NameLink name={name} tournament={id} /> : <bdi>{name}</bdi>)}
            {!name && (first ? "bye" : "\u00a0")}
          </span>{" "}
          {isPlayed && tie.wins[seat]}
          {isPlayed && name === tie.winner && tie.wins[0] === tie.wins[1] && "*"}
        </span>
      ))}
    </div>
  );
}

/** Without the tournament's `id`, nothing in it is a link. */
export function Bracket({ id, rounds }: { id?: string; rounds: Tie[][] }): JSX.Element {
  return (
    <div class="bracket scroller" tabIndex={0} role="group" aria-label="The rounds">
      {withLaterRounds(rounds).map((ties, round) => (
        <div key={round}>
          <h3>{roundName(ties.length)}</h3>
          {ties.map((tie, i) => (
            <div key={i} class="slot">
              <TieBox id={id} tie={tie} first={round === 0} />
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}

export function TieBreaks({ ties }: { ties: Tie[] }): JSX.Element {
  const level = ties.filter(
    ({ players, wins, winner }) => winner && players[1] && wins[0] === wins[1],
  );
  return (
    <div class="tie-breaks">
      {level.map(({ players, winner, tie_break }) => (
        <p key={players.join("\n")}>
          * <bdi>{winner}</bdi> was level with <bdi>{players.find((name) => name !== winner)}</bdi>,
          and won by {tie_break ?? "playing better in all its games, or else by its seeding"}.
        </p>
      ))}
    </div>
  );
}
