// Gives our documents their language. The manifest claims no suffix, since logs and OCaml have ours too.

const vscode = require("vscode");
const { languageOf } = require("./recognition");

const SUFFIXES = { loglan82: ".log", miniloglan: ".ml" };
const LANGUAGES = Object.keys(SUFFIXES);
// What the editor makes of our suffixes by itself. Any other language is the user's choice.
const GUESSES = ["plaintext", "log", "ocaml"];
// A growing log is looked at after each change, so only its start is.
const FIRST_CHARACTERS = 1 << 16;

const isLoglan = (document) => LANGUAGES.includes(document?.languageId);

function claimDocuments() {
  // A change of language opens a document again. Claiming it twice would undo the user's own change.
  const claimed = new WeakSet();

  function claim(document) {
    if (isLoglan(document)) claimed.add(document);
    if (claimed.has(document) || !GUESSES.includes(document.languageId)) return;
    const start = new vscode.Range(document.positionAt(0), document.positionAt(FIRST_CHARACTERS));
    const language = languageOf(document.getText(start), document.isUntitled ? undefined : document.uri.path);
    if (language) {
      claimed.add(document);
      vscode.languages.setTextDocumentLanguage(document, language);
    }
  }

  vscode.workspace.textDocuments.forEach(claim);
  return [
    vscode.workspace.onDidOpenTextDocument(claim),
    vscode.workspace.onDidChangeTextDocument((event) => claim(event.document)),
  ];
}

module.exports = { LANGUAGES, SUFFIXES, isLoglan, claimDocuments };
