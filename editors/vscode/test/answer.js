// For `tests/vscode/`, which has the package's tables: answers a list of questions, from standard input as JSON.

const fs = require("node:fs");
const path = require("node:path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("../package.json");
const { languageOf } = require("../src/recognition");

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar: async (scope) =>
    require(path.join("..", contributes.grammars.find((grammar) => grammar.scopeName === scope).path)),
});

/** Each piece of the text, with its innermost scope. */
async function scopes(text, language) {
  const { scopeName } = contributes.grammars.find((grammar) => grammar.language === language);
  const grammar = await registry.loadGrammar(scopeName);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]);
  });
}

const answers = JSON.parse(fs.readFileSync(0, "utf8")).map(([name, ...rest]) => ({ scopes, languageOf })[name](...rest));
Promise.all(answers).then((all) => process.stdout.write(JSON.stringify(all)));
