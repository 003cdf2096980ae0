// Finds the `loglan` command.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

const SETTING = "loglan.path";
const ON_WINDOWS = process.platform === "win32";

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function candidates(setting) {
  // What lies in a workspace runs only if the user trusts it.
  const trusted = (vscode.workspace.isTrusted && vscode.workspace.workspaceFolders) || [];
  const folders = trusted.map((folder) => folder.uri.fsPath);
  const searched = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  if (!setting) {
    const environments = folders.map((folder) => path.join(folder, ".venv", ON_WINDOWS ? "Scripts" : "bin"));
    return [...environments, ...searched].map((folder) => path.join(folder, "loglan"));
  }
  const named = setting.replace(/^~(?=[/\\])/, os.homedir).replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(named)) return [named];
  return (path.basename(named) === named ? searched : folders).map((folder) => path.join(folder, named));
}

/** The command's path. If there is none, it throws an error whose message is for the user. */
function findLoglan() {
  const setting = (vscode.workspace.getConfiguration().get(SETTING) ?? "").trim();
  const found = candidates(setting)
    .flatMap((file) => (ON_WINDOWS ? [file, `${file}.exe`] : [file]))
    .find(isProgram);
  if (found) return found;
  throw new Error(
    setting
      ? `The setting ${SETTING} says "${setting}", but there is no such program.`
      : `The loglan command was not found. Install miniloglan, or say where the command is in the setting ${SETTING}.`,
  );
}

async function complain(message) {
  if (await vscode.window.showErrorMessage(message, "Open the Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}

/** As `findLoglan`, but it tells the user and gives nothing. */
function loglanOrComplaint() {
  try {
    return findLoglan();
  } catch (error) {
    complain(error.message);
    return undefined;
  }
}

module.exports = { SETTING, complain, findLoglan, loglanOrComplaint };
