// Shows what `loglan diagram` draws, beside the program.

const { execFile } = require("node:child_process");
const fs = require("node:fs/promises");
const os = require("node:os");
const path = require("node:path");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { loglanOrComplaint } = require("./command");
const { SUFFIXES, isLoglan } = require("./languages");

const KINDS = [
  { label: "prefix", description: "nesting and prefixes, with levels in rows" },
  { label: "modules", description: "the nesting tree, with declarations" },
  { label: "classes", description: "the classes, with attributes and virtuals" },
  { label: "complement", description: "the complements of prefixes from other levels" },
  { label: "execution", description: "the formal execution tree", only: "miniloglan" },
  { label: "stack", description: "runs the program: its deepest stack", runs: true },
  { label: "objects", description: "runs the program: its heap", runs: true },
  { label: "sequence", description: "runs the program: alien calls and coroutine switches", runs: true, only: "loglan82" },
];

/** The picture, if there is one, and what the command said. */
async function draw(command, document, kind, signal) {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "loglan-"));
  try {
    let source = document.uri.fsPath;
    if (document.uri.scheme !== "file") {
      source = path.join(folder, `untitled${SUFFIXES[document.languageId]}`);
      await fs.writeFile(source, document.getText());
    }
    const picture = path.join(folder, "diagram.svg");
    const words = ["diagram", "--kind", kind.label, "-o", picture, "--", path.basename(source)];
    const running = promisify(execFile)(command, words, { cwd: path.dirname(source), signal });
    running.child.stdin.end();
    const { stderr } = await running;
    return { svg: await fs.readFile(picture), said: stderr };
  } catch (error) {
    return { said: error.stderr || error.message };
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}

/** As an image the picture can run nothing. Its ink is dark, so it has white paper under any theme. */
function page({ svg, said }) {
  const text = said.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const image = svg ? `<img alt="The diagram" src="data:image/svg+xml;base64,${svg.toString("base64")}">` : "";
  return `<!DOCTYPE html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
  img { display: block; margin: 1em 0; background: white; cursor: zoom-in; }
  :checked + img { max-width: none; max-height: none; cursor: zoom-out; }
  pre { font-family: var(--vscode-editor-font-family); }
</style>
<label><input type="checkbox" hidden>${image}</label><pre>${text}</pre>`;
}

async function showDiagram() {
  const document = vscode.window.activeTextEditor?.document;
  if (!isLoglan(document)) {
    vscode.window.showErrorMessage("Open a LOGLAN program to draw it.");
    return;
  }
  const command = loglanOrComplaint();
  const kinds = KINDS.filter(
    ({ only, runs }) => (!only || only === document.languageId) && (!runs || vscode.workspace.isTrusted),
  );
  const kind = command && (await vscode.window.showQuickPick(kinds, { title: "Which diagram?" }));
  if (!kind) return;
  if (document.isDirty && document.uri.scheme === "file") await document.save();

  const title = `${path.basename(document.uri.path)}: ${kind.label}`;
  const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
  const panel = vscode.window.createWebviewPanel("loglan.diagram", title, beside);
  panel.webview.html = page({ said: "Drawing…" });
  let drawing;
  async function redraw() {
    drawing?.abort();
    const { signal } = (drawing = new AbortController());
    const drawn = await draw(command, document, kind, signal);
    if (!signal.aborted) panel.webview.html = page(drawn);
  }
  // A run may write files, so a save does not repeat it.
  const saves = vscode.workspace.onDidSaveTextDocument((saved) => saved === document && !kind.runs && redraw());
  panel.onDidDispose(() => {
    drawing.abort();
    saves.dispose();
  });
  await redraw();
}

module.exports = { showDiagram };
