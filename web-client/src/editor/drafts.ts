// An entrant's unfinished work, kept in this browser: one draft for each language.
import { type Language, LANGUAGE_NAMES } from "./languages";

export interface Draft {
  language: Language;
  /** Java needs a file to keep the name of its class. */
  filename: string;
  text: string;
}

/** Drafts that the browser had no room for. They last until the page is closed. */
const unsaved = new Map<string, Draft>();
addEventListener("beforeunload", (event) => {
  if (unsaved.size > 0) event.preventDefault();
});

export function draftKey(entrant: string, what: Language | "language"): string {
  return `draft ${what} ${entrant}`;
}

export function loadDraft(entrant: string, language: Language): Draft | undefined {
  const key = draftKey(entrant, language);
  const stored = localStorage.getItem(key);
  return unsaved.get(key) ?? (stored ? (JSON.parse(stored) as Draft) : undefined);
}

/** False if the browser has no room for it. */
export function saveDraft(entrant: string, draft: Draft): boolean {
  const key = draftKey(entrant, draft.language);
  try {
    localStorage.setItem(key, JSON.stringify(draft));
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, draft);
    return false;
  }
}

export function lastLanguage(entrant: string): Language {
  const last = localStorage.getItem(draftKey(entrant, "language"));
  return LANGUAGE_NAMES.find((language) => language === last) ?? "Python";
}

export function rememberLanguage(entrant: string, language: Language): void {
  try {
    localStorage.setItem(draftKey(entrant, "language"), language);
  } catch {
    // Without room for it, the editor opens on Python next time.
  }
}

export function forgetDrafts(entrant: string): void {
  for (const what of [...LANGUAGE_NAMES, "language"] as const) {
    localStorage.removeItem(draftKey(entrant, what));
    unsaved.delete(draftKey(entrant, what));
  }
}
