// Runs `loglan lsp`, from when the first of our documents is open.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { SETTING, complain, loglanOrComplaint } = require("./command");
const { LANGUAGES, isLoglan } = require("./languages");

const documentSelector = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

class Server {
  #client;
  #output;
  #wanted = false;
  // Starts and stops wait for each other, or two quick restarts would leave two servers.
  #turn = Promise.resolve();

  watch() {
    const opened = (document) => isLoglan(document) && !this.#wanted && this.restart();
    const changed = () => this.#wanted && this.restart();
    vscode.workspace.textDocuments.forEach(opened);
    return [
      vscode.workspace.onDidOpenTextDocument(opened),
      vscode.workspace.onDidGrantWorkspaceTrust(changed),
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SETTING) && changed()),
      vscode.commands.registerCommand("loglan.restartServer", () => this.restart()),
    ];
  }

  restart() {
    this.#wanted = true;
    return (this.#turn = this.stop().then(() => this.#start()));
  }

  stop() {
    // A server that has failed cannot be stopped, and need not be.
    return (this.#turn = this.#turn.then(() => this.#client?.stop()).catch(() => {}));
  }

  async #start() {
    const command = loglanOrComplaint();
    if (!command) return;
    const outputChannel = (this.#output ??= vscode.window.createOutputChannel("LOGLAN"));
    this.#client = new LanguageClient("loglan", "LOGLAN", { command, args: ["lsp"] }, { documentSelector, outputChannel });
    try {
      await this.#client.start();
    } catch {
      complain(`"${command} lsp" did not start. The output "LOGLAN" has what it said.`);
    }
  }
}

module.exports = { Server };
