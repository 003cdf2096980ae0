// CodeMirror, with colours for both languages and the compiler's diagnostics.

import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { closeLintPanel, forceLinting, linter, lintGutter, lintKeymap, openLintPanel } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState } from "@codemirror/state";
import { Decoration, EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers, ViewPlugin } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { words } from "tables";
import { tokenAt } from "./tokens.js";

const language = (suffix) => StreamLanguage.define({
  startState: () => ({ open: null }),
  token(stream, state) {
    const [end, kind] = tokenAt(stream.string, stream.pos, state, suffix, words);
    stream.pos = end;
    return kind;
  },
  languageData: { commentTokens: { block: { open: "(*", close: "*)" } } },
});

// A line that is too long goes on further in than it began, so that the program keeps its shape.
const HANG = 4, DEEPEST_HANG = 16;
function hangings({ state: { doc }, viewport }) {
  const marks = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { from, text } = doc.line(number), width = Math.min(text.search(/[^ ]|$/) + HANG, DEEPEST_HANG);
    const style = `margin-left: ${width}ch; text-indent: -${width}ch`;
    if (!text.includes("\t")) marks.push(Decoration.line({ attributes: { style } }).range(from));
  }
  return Decoration.set(marks);
}
const hangingIndent = ViewPlugin.define((view) => ({
  marks: hangings(view),
  update({ docChanged, viewportChanged }) {
    if (docChanged || viewportChanged) this.marks = hangings(view);
  },
}), { decorations: ({ marks }) => marks });

// Whether the user has typed, pasted or deleted over all of the text.
const replacesAll = ({ startState: { doc, selection: { main } }, transactions }) =>
  main.to - main.from === doc.length && transactions.some((each) => each.isUserEvent("input") || each.isUserEvent("delete"));

export class Editor {
  #language = new Compartment();
  #name = "";

  // `check` promises the diagnostics of the text as it is now, in the JSON of `loglan check`.
  constructor(parent, { check, onEdit }) {
    const lint = async ({ state }) => (await check()).map((found) => this.#marked(found, state.doc));
    this.view = new EditorView({
      parent,
      extensions: [
        lintGutter(), lineNumbers(), highlightActiveLineGutter(), highlightSpecialChars(), history(), bracketMatching(),
        syntaxHighlighting(classHighlighter),
        this.#language.of([]),
        linter(lint, { delay: 350, needsRefresh: (update) => update.transactions.some((each) => each.reconfigured) }),
        keymap.of([
          { key: "Mod-Enter", run: () => true }, // the page takes it
          ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap, indentWithTab,
        ]),
        EditorView.lineWrapping, hangingIndent,
        EditorState.tabSize.of(4),
        EditorView.contentAttributes.of({ "aria-label": "The program. Escape and then Tab leave the editor." }),
        EditorView.updateListener.of((update) => update.docChanged && onEdit(replacesAll(update))),
      ],
    });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  // Undo brings the old text back.
  set text(text) {
    const { doc, selection } = this.view.state, insert = this.view.state.toText(text);
    const anchor = insert.line(Math.min(doc.lineAt(selection.main.head).number, insert.lines)).from;
    this.view.dispatch({ changes: { from: 0, to: doc.length, insert }, selection: { anchor }, annotations: isolateHistory.of("full") });
  }

  get name() {
    return this.#name;
  }

  // It gives the language. Setting it has the text checked again.
  set name(name) {
    this.#name = name;
    this.view.dispatch({ effects: this.#language.reconfigure(language(name.slice(name.lastIndexOf(".")))) });
  }

  // As the compiler counts: a line, and a column in characters.
  get cursor() {
    const { doc, selection } = this.view.state, line = doc.lineAt(selection.main.from);
    return [line.number, [...doc.sliceString(line.from, selection.main.from)].length + 1];
  }

  goTo(line, column) {
    this.view.dispatch({ selection: { anchor: offsetOf(this.view.state.doc, line, column) }, scrollIntoView: true });
  }

  toggleProblems() {
    closeLintPanel(this.view) || openLintPanel(this.view);
  }

  // What is wrong in an included file is shown at a place of the program that it names, or else at the start.
  #marked(found, doc) {
    const place = [found, ...found.related].find(({ file }) => file === this.#name);
    const elsewhere = found.file === this.#name ? "" : `${found.file.split("/").at(-1)}:${found.line}: `;
    const related = found.related.map((each) => `${this.#named(each, found, doc)}: ${each.message}`);
    const silencer = found.name && `(* allow: ${found.name} *) silences this`;
    return {
      ...(place ? rangeOf(place, doc) : { from: 0, to: 0 }),
      severity: found.severity,
      message: [elsewhere + found.message, found.label, ...related, found.help, silencer].filter(Boolean).join("\n"),
      actions: found.fix.length && found.fix.every(({ file }) => file === this.#name) ? [fixing(found.fix, doc)] : [],
    };
  }

  // A line's number does not tell a place from the one that it explains, if both are on that line.
  #named(place, explained, doc) {
    if (place.file !== this.#name) return `${place.file.split("/").at(-1)}:${place.line}`;
    const { from, to } = rangeOf(place, doc), isNear = place.line === explained.line && place.end_line === place.line;
    return isNear && from < to ? `\`${doc.sliceString(from, to)}\`` : `line ${place.line}`;
  }
}

// Its places are those of `doc`. After an edit it does nothing, and the next check brings a new one.
function fixing(edits, doc) {
  const changes = edits.map((edit) => ({ ...rangeOf(edit, doc), insert: edit.text }));
  function apply(view) {
    if (view.state.doc.eq(doc)) view.dispatch({ changes, userEvent: "fix" });
    forceLinting(view);
  }
  return { name: "Fix", apply };
}

function offsetOf(doc, number, column) {
  if (number > doc.lines) return doc.length;
  const line = doc.line(Math.max(1, number));
  return line.from + [...line.text].slice(0, column - 1).join("").length;
}

const rangeOf = ({ line, column, end_line, end_column }, doc) =>
  ({ from: offsetOf(doc, line, column), to: offsetOf(doc, end_line, end_column) });
