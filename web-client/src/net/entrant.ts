// Who is signed in as an entrant in this browser.
import { Shared, useShared } from "../base/shared";
import { type Loaded, useApi } from "./api";
import type { Me } from "./records";

const KEY = "entrant";

export const entrantToken = new Shared(localStorage.getItem(KEY) ?? "");

// Signing out in one tab signs out the others too.
addEventListener("storage", () => entrantToken.set(localStorage.getItem(KEY) ?? ""));

/** An empty token signs out. */
export function keepToken(token: string): void {
  if (token) localStorage.setItem(KEY, token);
  else localStorage.removeItem(KEY);
  entrantToken.set(token);
}

export function useMe(): Loaded<Me> {
  return useApi<Me>("me", 0, useShared(entrantToken));
}

export function useTakesCode(): boolean {
  return useApi<Me>("me").data?.submissions ?? false;
}

export function entrantPath(name: string, ...rest: (string | number)[]): string {
  return ["entrants", encodeURIComponent(name), ...rest].join("/");
}
