import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { useImport } from "../ui/hooks";
import { Empty, Problem } from "../ui/parts";
import type { CodeEditor, Fault } from "./codemirror";
import type { Draft } from "./drafts";

interface Props {
  draft?: Draft;
  fault?: Fault;
  onEdit: (text: string) => void;
}

export function CodeBox({ draft, fault, onEdit }: Props): JSX.Element {
  const { module, failed } = useImport(() => import("./codemirror"));
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<CodeEditor>();
  const latestOnEdit = useRef(onEdit);
  latestOnEdit.current = onEdit;

  // Each language gets a new editor, so that undo cannot bring in another language's text.
  useLayoutEffect(() => {
    if (!module || !draft || !host.current) return;
    const root = host.current.shadowRoot ?? host.current.attachShadow({ mode: "open" });
    const made = new module.CodeEditor(root, draft.language, draft.text, (text) =>
      latestOnEdit.current(text),
    );
    editor.current = made;
    return () => made.destroy();
  }, [module, draft?.language]);
  useLayoutEffect(() => draft && editor.current?.setText(draft.text), [draft]);
  useLayoutEffect(() => editor.current?.mark(fault), [module, fault]);

  if (failed) return <Problem>The editor could not be loaded. Reload the page.</Problem>;
  return (
    <div class="code" ref={host}>
      <Empty>Loading the editor…</Empty>
    </div>
  );
}
