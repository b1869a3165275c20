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
