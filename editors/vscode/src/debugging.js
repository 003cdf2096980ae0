// Starts `loglan dap`, and lets F5 work without a launch.json.

const path = require("node:path");
const vscode = require("vscode");
const { findLoglan } = require("./command");
const { isLoglan } = require("./languages");

function resolveDebugConfiguration(folder, configuration) {
  if (configuration.program) return configuration;
  const document = vscode.window.activeTextEditor?.document;
  if (!isLoglan(document) || document.uri.scheme !== "file") {
    const advice = isLoglan(document) ? "Save the program in a file" : "Open a LOGLAN program";
    vscode.window.showErrorMessage(`${advice} to debug it.`);
    return undefined;
  }
  const program = document.uri.fsPath;
  return { type: "loglan", request: "launch", name: path.basename(program), ...configuration, program };
}

/** The editor shows the message of a missing command. */
function createDebugAdapterDescriptor(session) {
  const cwd = session.workspaceFolder?.uri.fsPath ?? path.dirname(session.configuration.program);
  return new vscode.DebugAdapterExecutable(findLoglan(), ["dap"], { cwd });
}

function registerDebugger() {
  return [
    vscode.debug.registerDebugConfigurationProvider("loglan", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("loglan", { createDebugAdapterDescriptor }),
  ];
}

module.exports = { registerDebugger };
