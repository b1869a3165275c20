import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { figure } from "../base/text";
import { FileButton, Problem } from "../ui/parts";
import { CodeBox } from "./code_box";
import type { Fault } from "./codemirror";
import { type Language, LANGUAGE_NAMES, LANGUAGES } from "./languages";
import type { Work } from "./work";

/** Takes files anywhere on the page, since a browser leaves the page for one that is not taken. */
function useDroppedFiles(open: Work["open"]): void {
  useEffect(() => {
    const take = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const [file, another] = event.dataTransfer.files;
      if (event.type !== "drop" || !file) return;
      open(() => {
        if (another) throw new Error("a bot of several files goes in as one zip");
        return file;
      });
    };
    addEventListener("dragover", take);
    addEventListener("drop", take);
    return () => {
      removeEventListener("dragover", take);
      removeEventListener("drop", take);
    };
  }, []);
}

export function SourcePane({ work, fault }: { work: Work; fault?: Fault }): JSX.Element {
  const { draft, upload } = work;
  useDroppedFiles(work.open);
  const openButton = <FileButton onFile={(file) => work.open(() => file)}>Open a file</FileButton>;
  if (upload)
    return (
      <section class="card" aria-label="Your code">
        <Problem>{work.problem}</Problem>
        <p class="notice" role="status">
          <bdi>{upload.name}</bdi> ({figure(upload.size)} bytes) is ready. “Try it” and “Hand in”
          send it as it is.
        </p>
        <div class="row">
          <button onClick={work.closeUpload}>Back to the editor</button>
          {openButton}
        </div>
      </section>
    );
  return (
    <section class="card source" aria-label="Your code">
      <div class="row">
        <select
          aria-label="Language"
          value={draft?.language}
          onChange={(event) => work.switchTo(event.currentTarget.value as Language)}
        >
          {LANGUAGE_NAMES.map((language) => (
            <option key={language}>{language}</option>
          ))}
        </select>
        <bdi class="name quiet">{draft?.filename}</bdi>
        {openButton}
        {draft && LANGUAGES[draft.language].starter && (
          <button onClick={work.startOver}>Start over</button>
        )}
      </div>
      <Problem>{work.problem}</Problem>
      {draft?.language === "C++" && !draft.text && (
        <p class="notice">
          C++ has no starter here. Open a program that reads turns from its standard input, as the C
          starter does.
        </p>
      )}
      <CodeBox draft={draft} fault={fault} onEdit={work.edit} />
      <p class="keys quiet">
        Saved in this browser. Drop a file or zip here.<kbd>Esc</kbd>
        <kbd>Tab</kbd> leaves the editor.
      </p>
    </section>
  );
}
