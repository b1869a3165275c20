import { Shared } from "../base/shared";

export interface Route {
  path: string[];
  query: URLSearchParams;
  /** Tells one visit from the next, even to the same link. */
  visit: number;
}

function current(visit: number): Route {
  const [path = "", query] = location.hash.slice(1).split("?");
  return { path: path.split("/").filter(Boolean), query: new URLSearchParams(query), visit };
}

export const route = new Shared(current(0));

export function reload(): void {
  route.set(current(route.value.visit + 1));
  scrollTo(0, 0);
}
addEventListener("hashchange", reload);

export function linkTo(path: string, query: Record<string, string> = {}): string {
  const search = new URLSearchParams(query).toString();
  return `#/${path}${search ? "?" : ""}${search}`;
}

export function fullLink(hash: string): string {
  return new URL(hash, location.href).href;
}

export function entrantLink(name: string, tournament?: string | null): string {
  return linkTo(`entrant/${encodeURIComponent(name)}`, tournament ? { tournament } : {});
}

export function numberInAddress(key: string): number | undefined {
  const text = current(0).query.get(key);
  return text ? Number(text) : undefined;
}

/** Changes a part of the address's query, without a visit and without a step in the history. */
export function keepInAddress(key: string, value: number | undefined): void {
  const { path, query } = current(0);
  if (value === undefined) query.delete(key);
  else query.set(key, String(value));
  history.replaceState(null, "", linkTo(path.join("/"), Object.fromEntries(query)));
}

/** A part of the path. One that somebody typed may have a % that stands for itself. */
export function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
