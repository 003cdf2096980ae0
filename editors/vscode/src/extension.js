const vscode = require("vscode");
const { registerDebugger } = require("./debugging");
const { showDiagram } = require("./diagram");
const { claimDocuments } = require("./languages");
const { Server } = require("./server");

let server;

exports.activate = (context) => {
  server = new Server();
  context.subscriptions.push(
    ...server.watch(),
    ...claimDocuments(),
    ...registerDebugger(),
    vscode.commands.registerCommand("loglan.showDiagram", showDiagram),
  );
};

exports.deactivate = () => server.stop();
