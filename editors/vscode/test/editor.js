// As much of VS Code and of its language client as the extension uses, with a record of what it was asked.

const { EventEmitter } = require("node:events");
const Module = require("node:module");
const path = require("node:path");

let editor;
const load = Module._load;
Module._load = (name, ...rest) =>
  ({ vscode: editor?.vscode, "vscode-languageclient/node": editor?.languageClient })[name] ?? load(name, ...rest);

class Editor extends EventEmitter {
  errors = [];
  servers = [];
  panels = [];
  commands = {};
  offered = [];
  choice = "prefix";

  constructor({ setting = "", folder, isTrusted = true }) {
    super();
    this.setting = setting;
    const event = (name) => (listener) => (this.on(name, listener), { dispose: () => this.off(name, listener) });
    const { servers } = this;
    this.languageClient = {
      LanguageClient: class {
        constructor(id, name, executable, options) {
          servers.push(Object.assign(this, executable, options));
        }
        start = async () => (this.running = true);
        stop = async () => (this.running = false);
      },
    };
    this.vscode = {
      Range: Array,
      DebugAdapterExecutable: Array,
      ViewColumn: {},
      commands: { registerCommand: (name, command) => (this.commands[name] = command) },
      languages: { setTextDocumentLanguage: (document, language) => this.setLanguage(document, language) },
      debug: {
        registerDebugConfigurationProvider: (type, provider) => (this.provider = provider),
        registerDebugAdapterDescriptorFactory: (type, factory) => (this.factory = factory),
      },
      window: {
        createOutputChannel: () => ({}),
        showErrorMessage: async (message) => void this.errors.push(message),
        showQuickPick: async (items) => (this.offered = items).find((item) => item.label === this.choice),
        createWebviewPanel: () => this.panels[this.panels.push({ webview: {}, onDidDispose: event("dispose") }) - 1],
      },
      workspace: {
        isTrusted,
        workspaceFolders: folder && [{ uri: { fsPath: folder } }],
        textDocuments: [],
        getConfiguration: () => new Map([["loglan.path", this.setting]]),
        onDidOpenTextDocument: event("open"),
        onDidChangeTextDocument: event("change"),
        onDidSaveTextDocument: event("save"),
        onDidChangeConfiguration: event("configure"),
        onDidGrantWorkspaceTrust: event("trust"),
      },
    };
  }

  activate() {
    editor = this;
    const sources = path.resolve(__dirname, "../src");
    for (const file in require.cache) if (file.startsWith(sources)) delete require.cache[file];
    this.extension = require("../src/extension");
    this.extension.activate({ subscriptions: [] });
    return this;
  }

  /** Without a file it is untitled. */
  open(text, file, languageId = "plaintext") {
    const name = file ?? "Untitled-1";
    const document = {
      text,
      languageId,
      isUntitled: !file,
      uri: { scheme: file ? "file" : "untitled", path: name, fsPath: name },
      positionAt: (offset) => offset,
      getText: (range = []) => document.text.slice(...range),
    };
    this.vscode.workspace.textDocuments.push(document);
    this.vscode.window.activeTextEditor = { document };
    this.emit("open", document);
    return document;
  }

  setLanguage(document, language) {
    document.languageId = language;
    this.emit("open", document);
  }

  configure(setting) {
    this.setting = setting;
    this.emit("configure", { affectsConfiguration: (name) => name === "loglan.path" });
  }
}

module.exports = { Editor };
