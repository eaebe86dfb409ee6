// CodeMirror, set up for tables. Tab leaves it, so a keyboard is never trapped.
import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { complete } from "./completion.js";

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--accent)" },
  { tag: [tags.atom, tags.number], color: "var(--amber)", fontWeight: "600" },
]);

export class Editor {
  #view;

  constructor(parent, text, onChange) {
    const extensions = [
      lineNumbers(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      closeBrackets(),
      StreamLanguage.define(toml),
      syntaxHighlighting(colours),
      autocompletion({ override: [complete], icons: false }),
      // The page uses Ctrl-Enter, for Review.
      keymap.of([...closeBracketsKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The reduction, as a table", "aria-describedby": "fault" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange(this.text)),
    ];
    this.#view = new EditorView({ parent, doc: text, extensions });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  set text(insert) {
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
  }

  // It gives the number of the line that is marked.
  mark(message, span) {
    const { state } = this.#view;
    const [from, to] = (span ?? []).map((place) => Math.min(place, state.doc.length));
    this.#view.dispatch(setDiagnostics(state, span ? [{ from, to, message, severity: "error" }] : []));
    return span && state.doc.lineAt(from).number;
  }

  goTo([place]) {
    this.#view.dispatch({ selection: { anchor: Math.min(place, this.#view.state.doc.length) }, scrollIntoView: true });
    this.#view.focus();
  }
}
