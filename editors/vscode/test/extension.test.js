// The extension's code in a stand-in for the editor. $LOGLAN is the real command; `tests/vscode/` runs this.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");
const { setImmediate: settled } = require("node:timers/promises");
const { contributes } = require("../package.json");
const { Editor } = require("./editor");

const { LOGLAN } = process.env;
const PROGRAM = "program p; unit Shape: class; end; begin end";
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "a b;"));
const inWorkspace = path.join(folder, ".venv/bin/loglan");
fs.mkdirSync(path.dirname(inWorkspace), { recursive: true });
fs.symlinkSync(LOGLAN, inWorkspace);
process.env.PATH = path.dirname(LOGLAN);
process.env.HOME = folder;
after(() => fs.rmSync(folder, { recursive: true }));

const started = (options = {}) => new Editor(options).activate();
const running = (editor) => editor.servers.filter((server) => server.running).map((server) => server.command);

test("each command of the manifest is there", () => {
  assert.deepEqual(Object.keys(started().commands).sort(), contributes.commands.map((each) => each.command).sort());
});

test("logs and OCaml keep their language, and start nothing", async () => {
  const editor = started({ setting: "absent" });
  assert.equal(editor.open("Program started at noon", "/a.log", "log").languageId, "log");
  assert.equal(editor.open("let x = 1", "/a.ml", "ocaml").languageId, "ocaml");
  assert.equal(editor.open(PROGRAM, "/a.log", "pascal").languageId, "pascal");
  await settled();
  assert.deepEqual([editor.servers, editor.errors], [[], []]);
});

test("programs get their language and one server, also those that were open before", async () => {
  const editor = new Editor({});
  const early = editor.open(PROGRAM, "/a.log", "log");
  const late = editor.activate().open("M: block begin end", "/a.ml", "ocaml");
  await settled();
  assert.deepEqual([early.languageId, late.languageId, running(editor)], ["loglan82", "miniloglan", [LOGLAN]]);
  const [{ args, documentSelector }] = editor.servers;
  assert.deepEqual(args, ["lsp"]);
  assert.ok(documentSelector.some(({ language, scheme }) => language === "miniloglan" && scheme === "untitled"));
  await editor.extension.deactivate();
  assert.deepEqual(running(editor), []);
});

test("a text is known as it is typed, and the user has the last word", () => {
  const editor = started();
  const document = editor.open("");
  document.text = "program p;";
  editor.emit("change", { document });
  assert.equal(document.languageId, "loglan82");
  editor.setLanguage(document, "plaintext");
  editor.emit("change", { document });
  assert.equal(document.languageId, "plaintext");
});

for (const [options, expected] of [
  [{ folder }, inWorkspace],
  [{ folder, isTrusted: false }, LOGLAN],
  [{ folder, setting: "loglan" }, LOGLAN],
  [{ folder, setting: "${workspaceFolder}/.venv/bin/loglan" }, inWorkspace],
  [{ folder, setting: ".venv/bin/loglan" }, inWorkspace],
  [{ setting: "~/.venv/bin/loglan" }, inWorkspace],
  [{ setting: ` ${inWorkspace} ` }, inWorkspace],
]) {
  test(`the command is found with ${JSON.stringify(options)}`, async () => {
    const editor = started(options);
    editor.open(PROGRAM);
    await settled();
    assert.deepEqual(running(editor), [expected]);
  });
}

test("a missing command is said once, and a new setting is taken at once", async () => {
  const editor = started({ setting: folder });
  editor.open(PROGRAM);
  editor.open(PROGRAM);
  await settled();
  assert.deepEqual(editor.errors, [`The setting loglan.path says "${folder}", but there is no such program.`]);
  editor.configure(LOGLAN);
  editor.configure(inWorkspace);
  await settled();
  assert.deepEqual(running(editor), [inWorkspace]);
});

test("F5 debugs the open file without a launch.json", () => {
  const editor = started();
  const resolved = (configuration) => editor.provider.resolveDebugConfiguration(undefined, configuration);
  assert.equal(resolved({}), undefined);
  editor.open(PROGRAM);
  assert.equal(resolved({}), undefined);
  assert.deepEqual(editor.errors, ["Open a LOGLAN program to debug it.", "Save the program in a file to debug it."]);
  editor.open(PROGRAM, "/course/a.log");
  const configuration = resolved({ noDebug: true });
  assert.deepEqual(configuration, { type: "loglan", request: "launch", name: "a.log", program: "/course/a.log", noDebug: true });
  assert.deepEqual(resolved({ program: "b.log" }), { program: "b.log" });
  assert.deepEqual(editor.factory.createDebugAdapterDescriptor({ configuration }), [LOGLAN, ["dap"], { cwd: "/course" }]);
});

const picture = (panel) => Buffer.from(panel.webview.html.match(/base64,([^"]*)/)[1], "base64").toString();

test("an untitled program is drawn, and none is run in a workspace without trust", async () => {
  const editor = started({ isTrusted: false });
  editor.open(PROGRAM);
  await editor.commands["loglan.showDiagram"]();
  assert.match(picture(editor.panels[0]), /<svg[^]*Shape/);
  assert.deepEqual(editor.offered.map((kind) => kind.label), ["prefix", "modules", "classes", "complement"]);
});

test("an error is shown as text, and a save draws again", async () => {
  const editor = started();
  const file = path.join(folder, "-a $b.log");
  fs.writeFileSync(file, "program p; begin x := 1 (* <b> *) end");
  const document = editor.open(PROGRAM, file);
  await editor.commands["loglan.showDiagram"]();
  assert.match(editor.panels[0].webview.html, /`x` is not declared[^]*&#60;b&#62;/);
  fs.writeFileSync(file, PROGRAM);
  await editor.listeners("save")[0](document);
  assert.match(picture(editor.panels[0]), /Shape/);
  editor.emit("dispose");
  assert.deepEqual(editor.listeners("save"), []);
});
