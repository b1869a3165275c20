// What the HTTP API returns, as protocol/schema/openapi.json describes it.
import type { MatchHeader, PlayerResult, Rules } from "./messages";

export interface MatchRecord extends MatchHeader {
  state: "live" | "finished";
  started: string;
  tick: number;
  results?: PlayerResult[];
  /** The players whose results an amendment has taken out of the tournament. */
  replaced?: string[];
}

export interface SeatLog {
  output: { tick: number; text: string }[];
  times_from: number;
  times_us: number[];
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
  entrants: { name: string; connected: boolean; version?: number }[];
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

export interface LadderRow extends Rated {
  rules: string;
  version?: number;
}

export interface Standing extends Rated {
  points: number;
  mean_score: number | null;
  mean_length: number | null;
  margin_score: number | null;
  mean_moves_filled: number | null;
  margin_moves_filled: number | null;
  late_moves: number;
  reasons: Record<string, number>;
  entrant?: string;
  version?: number;
}

export interface Amendment {
  at: string;
  added: string[];
  corrected: string[];
  withdrawn: string[];
}

export interface TournamentSummary {
  id: string;
  name: string;
  format: string;
  rules: Rules;
  entrants: number;
  state: "running" | "paused" | "stopped" | "finished";
  created: string | null;
  amendments: Amendment[];
  problem: string;
  matches: number;
  most_matches: number;
}

export interface Tie {
  players: (string | null)[];
  wins: number[];
  winner: string | null;
  /** What the winner had, if the games were level. */
  tie_break?: string;
}

export interface Tournament extends TournamentSummary {
  waiting_for?: string;
  standings: Standing[];
  meetings: (Outcomes & { name: string; rival: string })[];
  problems: { name: string; matches: number; problem: string }[];
  bracket?: Tie[][];
}

export interface Me {
  role: "guest" | "entrant" | "operator";
  name: string;
  submissions: boolean;
  ladder_rules: string[];
}

export interface Invite {
  code: string;
  used: number;
  uses: number | null;
  expires: string | null;
}

/** What went wrong with a bot, if anything did. The line is 0 if it is not known. */
export interface Findings {
  problem: string;
  file: string;
  line: number;
  log: string;
}

export interface Trial extends Findings {
  ok: boolean;
  output: { tick: number; text: string }[];
  replay: object | null;
}

export interface VersionSummary {
  version: number;
  state: "checking" | "ok" | "failed";
  created: string;
}

export interface Version extends VersionSummary, Findings {
  filename: string;
}

export interface Entrant {
  /** The newest comes first. */
  versions: VersionSummary[];
  ratings: LadderRow[];
  results: MatchRecord[];
}

export interface PastRating {
  at: string;
  rules: string;
  version?: number;
  rating: number;
  margin_rating: number;
}

export interface Profile {
  is_entrant: boolean;
  ends: Record<string, number>;
  worst: { match: string; result: PlayerResult } | null;
  /** The oldest comes first. */
  ratings: PastRating[];
  tournaments: (TournamentSummary & { standing: Standing })[];
}

export interface Worker {
  id: string;
  name: string;
  release: string;
  slots: number;
  languages: string[];
  matches: { id: string; tick: number; players: { name: string }[] }[];
}

export interface Workers {
  queue: boolean;
  release: string;
  jobs_waiting: number;
  waiting_for: string;
  workers: Worker[];
}

export interface BuiltInMap {
  name: string;
  summary: string;
  rules: string[];
  sets_size: boolean;
  preview: string[];
}

export interface ShowStep {
  step: number;
  round: string;
  state: Tournament["state"];
  matches: MatchRecord[];
  before: Tournament;
  after: Tournament | null;
}
