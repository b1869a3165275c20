// What the HTTP API returns, as protocol/schema/openapi.json describes it.
import type { MatchHeader, PlayerResult, Rules } from "./messages";

export interface MatchRecord extends MatchHeader {
  state: "live" | "finished";
  tick: number;
  results?: PlayerResult[];
}

export interface MatchPage {
  matches: MatchRecord[];
  next: string | null;
}

export interface Planner {
  name: string;
  summary: string;
  rules: string[];
}

export interface Bots {
  planners: Planner[];
  entrants: { name: string; connected: boolean }[];
}

export interface Outcomes {
  wins: number;
  draws: number;
  losses: number;
}

export interface Rated extends Outcomes {
  rank: number;
  name: string;
  games: number;
  rating?: number;
  margin_rating?: number;
}

export interface Standing extends Rated {
  points: number;
  mean_score: number | null;
  margin_score: number | null;
  mean_moves_filled: number | null;
  margin_moves_filled: number | null;
  late_moves: number;
  reasons: Record<string, number>;
}

export interface TournamentSummary {
  id: string;
  name: string;
  format: string;
  rules: Rules;
  entrants: number;
  state: "running" | "stopped" | "finished";
  matches: number;
  most_matches: number;
}

export interface Tie {
  players: (string | null)[];
  wins: number[];
  winner: string | null;
}

export interface Tournament extends TournamentSummary {
  standings: Standing[];
  meetings: (Outcomes & { name: string; rival: string })[];
  problems: { name: string; matches: number; problem: string }[];
  bracket?: Tie[][];
}
