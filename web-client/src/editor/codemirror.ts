// All that uses CodeMirror. It is large, so the rest of the page reaches it only by import().
import { closeBrackets, closeBracketsKeymap, insertBracket } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { cpp } from "@codemirror/lang-cpp";
import { java } from "@codemirror/lang-java";
import { javascript } from "@codemirror/lang-javascript";
import { python } from "@codemirror/lang-python";
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { Annotation, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  WidgetType,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";

import type { Language } from "./languages";

const GRAMMARS: Record<Language, () => Extension> = {
  Python: () => [python(), indentUnit.of("    ")],
  JavaScript: javascript,
  C: cpp,
  Java: java,
  "C++": cpp,
};

// The colours are the page's own variables, so they follow its theme.
const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--quiet)" },
  { tag: [tags.keyword, tags.processingInstruction], color: "var(--keyword)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.number, tags.bool, tags.null, tags.typeName], color: "var(--number)" },
  { tag: tags.function(tags.definition(tags.variableName)), color: "var(--accent)" },
]);

const looks = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "ui-monospace, monospace", lineHeight: "1.5" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters": { border: "none", background: "var(--page)", color: "var(--quiet)" },
  ".cm-activeLineGutter": { background: "var(--raised)", color: "var(--text)" },
  ".faulty": { background: "color-mix(in srgb, var(--alarm) 18%, transparent)" },
  ".fault": {
    // It wraps at the width of the longest line, and does not widen the text.
    contain: "inline-size",
    maxWidth: "calc(100vw - 7rem)",
    padding: "0.2em 0.6em",
    borderLeft: "3px solid var(--alarm)",
    color: "var(--alarm)",
    whiteSpace: "pre-wrap",
    overflowWrap: "anywhere",
  },
});

export interface Fault {
  line: number;
  problem: string;
}

class FaultNote extends WidgetType {
  constructor(private readonly problem: string) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), {
      className: "fault",
      textContent: this.problem,
    });
  }
}

const setMarks = StateEffect.define<DecorationSet>();

/** Any edit clears them, since they are about the text that was sent. */
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect): effect is StateEffect<DecorationSet> => effect.is(setMarks))?.value ??
    (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

const AN_HOUR_MS = 3_600_000;

const handlers = EditorView.domEventHandlers({
  // Someone who tabs through the page passes on. Tab indents only after a click or another key.
  focus: (_, view) => view.setTabFocusMode(AN_HOUR_MS),
  click: (_, view) => view.setTabFocusMode(false),
  // Left to type over coloured text, Chromium adds a style that the page's policy refuses.
  beforeinput({ inputType, data }, view) {
    const { state } = view;
    if (inputType !== "insertText" || !data || state.selection.main.empty) return false;
    const typing = { userEvent: "input.type", scrollIntoView: true };
    view.dispatch(insertBracket(state, data) ?? state.update(state.replaceSelection(data), typing));
    return true;
  },
  // The page opens a dropped file. CodeMirror would paste it in as well.
  drop: (event) => Boolean(event.dataTransfer?.files.length),
});

const fromOutside = Annotation.define<true>();

export class CodeEditor {
  private readonly view: EditorView;

  /** The page's Content-Security-Policy forbids style tags, and in a shadow root it needs none. */
  constructor(root: ShadowRoot, language: Language, text: string, onEdit: (text: string) => void) {
    this.view = new EditorView({
      root,
      parent: root,
      doc: text,
      extensions: [
        GRAMMARS[language](),
        lineNumbers(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        history(),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        syntaxHighlighting(colours),
        looks,
        marks,
        handlers,
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, indentWithTab]),
        EditorView.contentAttributes.of({ "aria-label": `Your ${language} code`, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((one) => one.annotation(fromOutside)))
            onEdit(state.doc.toString());
        }),
      ],
    });
  }

  /** Undo brings the old text back. */
  setText(text: string): void {
    const { doc } = this.view.state;
    if (doc.toString() === text) return;
    this.view.dispatch({
      changes: { from: 0, to: doc.length, insert: text },
      annotations: fromOutside.of(true),
    });
  }

  mark(fault?: Fault): void {
    if (!fault) {
      this.view.dispatch({ effects: setMarks.of(Decoration.none) });
      return;
    }
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(fault.line, doc.lines));
    const decorations = Decoration.set([
      Decoration.line({ class: "faulty" }).range(from),
      Decoration.widget({ widget: new FaultNote(fault.problem), block: true, side: 1 }).range(to),
    ]);
    this.view.dispatch({
      effects: [setMarks.of(decorations), EditorView.scrollIntoView(from, { yMargin: 100 })],
    });
  }

  destroy(): void {
    this.view.destroy();
  }
}
