import { useEffect, useRef, useState } from "preact/hooks";

import { messageOf } from "../base/text";
import {
  type Draft,
  draftKey,
  lastLanguage,
  loadDraft,
  rememberLanguage,
  saveDraft,
} from "./drafts";
import { readFile } from "./files";
import { type Language, LANGUAGES, starterOf } from "./languages";

/** What an entrant has open: a draft, and perhaps a file that is sent in its place. */
export interface Work {
  draft?: Draft;
  upload?: File;
  problem: string;
  edit: (text: string) => void;
  switchTo: (language: Language) => void;
  startOver: () => void;
  open: (file: () => File | Promise<File>) => void;
  closeUpload: () => void;
}

async function freshDraft(language: Language): Promise<Draft> {
  return { language, filename: LANGUAGES[language].filename, text: await starterOf(language) };
}

export function useWork(entrant: string): Work {
  const [draft, setDraft] = useState<Draft>();
  const [upload, setUpload] = useState<File>();
  const [problem, setProblem] = useState("");
  const latestRequest = useRef(0);

  const save = (changed: Draft) => {
    const full = "This browser has no room for your draft. Hand it in before you close the page.";
    setProblem(saveDraft(entrant, changed) ? "" : full);
  };
  const mayReplace = ({ language, text }: Draft, what: string) => {
    const old = loadDraft(entrant, language)?.text;
    return !old || old === text || confirm(`Replace your ${language} draft with ${what}?`);
  };
  /** Shows what `get` gives. If that replaces a draft, `what` names it in the question. */
  const show = async (get: () => Promise<Draft | File>, what?: string) => {
    const request = ++latestRequest.current;
    setProblem("");
    try {
      const next = await get();
      if (request !== latestRequest.current) return;
      if (next instanceof File) {
        setUpload(next);
        return;
      }
      if (what && !mayReplace(next, what)) return;
      if (what) save(next);
      rememberLanguage(entrant, next.language);
      setUpload(undefined);
      setDraft(next);
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  const switchTo = (language: Language) =>
    void show(async () => loadDraft(entrant, language) ?? freshDraft(language));

  useEffect(() => switchTo(lastLanguage(entrant)), [entrant]);

  // Follows other tabs, so that an old one does not save over newer work.
  const language = draft?.language;
  useEffect(() => {
    const follow = ({ key }: StorageEvent) => {
      if (language && key === draftKey(entrant, language))
        setDraft((old) => loadDraft(entrant, language) ?? old);
    };
    addEventListener("storage", follow);
    return () => removeEventListener("storage", follow);
  }, [entrant, language]);

  return {
    draft,
    upload,
    problem,
    switchTo,
    edit(text) {
      if (!draft) return;
      save({ ...draft, text });
      setDraft({ ...draft, text });
    },
    startOver: () => void show(() => freshDraft(language ?? "Python"), "the starter"),
    open: (file) => void show(async () => readFile(await file()), "this file"),
    closeUpload: () => setUpload(undefined),
  };
}
